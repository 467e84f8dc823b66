-- Rich text as TeX that needs only amsmath.

local display = require("plkit.text.display")
local rich = require("plkit.derive.rich")

local tex = {}

-- stylua: ignore
local SYMBOLS = {
  ["σ"] = "\\sigma ", ["Λ"] = "\\Lambda ", ["λ"] = "\\lambda ", ["κ"] = "\\kappa ",
  ["⊢"] = "\\vdash ", ["⇒"] = "\\Rightarrow ", ["↦"] = "\\mapsto ", ["∅"] = "\\emptyset ",
  ["∈"] = "\\in ", ["∉"] = "\\notin ", ["≠"] = "\\neq ", ["⟨"] = "\\langle ", ["⟩"] = "\\rangle ",
  ["↑"] = "{\\uparrow}", ["…"] = "\\ldots ", ["⋆"] = "\\star ", ["′"] = "'", ["?"] = "{?}",
  ["{"] = "\\{", ["}"] = "\\}", ["["] = "{[}", D = "\\mathcal{D}",
  ["⇓"] = "\\Downarrow ", ["→"] = "\\rightarrow ", ["↪"] = "\\hookrightarrow ", ["≤"] = "\\leq ",
  ["≥"] = "\\geq ", ["×"] = "\\times ", ["∧"] = "\\wedge ", ["∨"] = "\\vee ", ["¬"] = "\\neg ",
  ["τ"] = "\\tau ", ["Γ"] = "\\Gamma ", ["ψ"] = "\\psi ", ["α"] = "\\alpha ", ["β"] = "\\beta ",
  ["γ"] = "\\gamma ", ["δ"] = "\\delta ", ["ε"] = "\\varepsilon ", ["μ"] = "\\mu ", ["π"] = "\\pi ",
  ["ρ"] = "\\rho ", ["φ"] = "\\varphi ", ["Δ"] = "\\Delta ", ["Σ"] = "\\Sigma ", ["∀"] = "\\forall ",
  ["∃"] = "\\exists ", ["⊆"] = "\\subseteq ", ["⊂"] = "\\subset ", ["∪"] = "\\cup ", ["∩"] = "\\cap ",
  ["⊥"] = "\\bot ", ["⊤"] = "\\top ", ["≡"] = "\\equiv ", ["←"] = "\\leftarrow ", ["↓"] = "\\downarrow ",
  ["∘"] = "\\circ ", ["·"] = "\\cdot ", ["ℤ"] = "\\mathbf{Z}", ["ℕ"] = "\\mathbf{N}",
  ["•"] = "\\bullet ", ["−"] = "-", ["□"] = "{\\fboxsep=0pt\\fbox{\\phantom{o}}}",
  ["ᵢ"] = "{}_i", ["ⱼ"] = "{}_j", ["ₖ"] = "{}_k", ["ₘ"] = "{}_m", ["ₙ"] = "{}_n", ["₊"] = "{}_+",
  ["₋"] = "{}_-", ["″"] = "{}''", ["⋯"] = "\\cdots ", ["≜"] = "\\equiv ", ["÷"] = "\\div ",
  ["⟦"] = "{[\\![}", ["⟧"] = "{]\\!]}", ["⊣"] = "\\dashv ", ["⊔"] = "\\sqcup ", ["⊓"] = "\\sqcap ",
  ["■"] = "\\rule{1ex}{1ex}", ["⊑"] = "\\sqsubseteq ", ["⊨"] = "\\models ", ["⟶"] = "\\longrightarrow ",
  ["⟹"] = "\\Longrightarrow ", ["⊕"] = "\\oplus ", ["⊗"] = "\\otimes ", ["▷"] = "\\triangleright ",
  ["η"] = "\\eta ", ["θ"] = "\\theta ", ["ν"] = "\\nu ", ["ω"] = "\\omega ", ["Θ"] = "\\Theta ",
  ["Π"] = "\\Pi ", ["Φ"] = "\\Phi ", ["Ψ"] = "\\Psi ", ["Ω"] = "\\Omega ", ["ℓ"] = "\\ell ",
  ["⇐"] = "\\Leftarrow ", ["⇑"] = "\\Uparrow ", ["⇔"] = "\\Leftrightarrow ", ["⟼"] = "\\longmapsto ",
  ["ς"] = "\\varsigma ", ["ι"] = "\\iota ", ["ξ"] = "\\xi ", ["ζ"] = "\\zeta ", ["χ"] = "\\chi ",
  ["⇝"] = "\\mathrel{{\\sim}\\!\\!{\\succ}}", ["↝"] = "\\mathrel{{\\sim}\\!\\!{\\succ}}",
  ["↠"] = "\\mathrel{{\\rightarrow}\\mkern-14mu{\\rightarrow}}",
}

---Users' text, with every character that TeX could read as markup or a ligature made inert.
---@param text string
---@return string
local function escape(text)
  return (
    text:gsub(utf8.charpattern, function(character)
      local digit = character:match("^\xE2\x82([\x80-\x89])")
      if digit then return ("$_%d$"):format(digit:byte() - 0x80) end
      if character:find("^[%w.;:=+*/()?!]$") then return character end
      if character == " " then return "\\ " end
      if character:find("^[-,<>'%[%]]$") then return "{" .. character .. "}" end
      if #character == 1 then return ("\\symbol{%d}"):format(character:byte()) end
      local command = SYMBOLS[character]
      return command and "$" .. command .. "$" or ("{<}U+%04X{>}"):format(utf8.codepoint(character))
    end)
  )
end

---A teacher's own notation is users' text too.
---@param character string
---@return string?
local function symbol(character)
  local is_plain = character:find("^[%w .,;:=+*/()!<>|'%]-]$")
    or character:find("^\xE2\x82[\x80-\x89]")
  return SYMBOLS[character] or not is_plain and "\\texttt{" .. escape(character) .. "}" or nil
end

---@param text string
---@return string
local function mathematics(text)
  text = text:gsub(utf8.charpattern, symbol):gsub("dom", "\\operatorname{dom}")
  return (
    text
      :gsub("\xE2\x82([\x80-\x89])", function(last)
        return ("\4%d\4"):format(last:byte() - 0x80)
      end)
      :gsub("{}_([%a+-])", "\4%1\4") -- so that ₙ₋₁ is one subscript
      :gsub("\4\4", "")
      :gsub("\4([%w+-]+)\4", "{}_{%1}")
      :gsub("{}(_{%d+})", "%1")
      :gsub(" $", "\\ ")
  )
end

---@param text string rich
---@return string
function tex.convert(text)
  local out = {}
  rich.each(text, function(style, content)
    if style == "math" then
      out[#out + 1] = mathematics(content):gsub("(\\%a+) *\\ $", "%1 ")
    else
      -- A roman font lacks the symbols that a quoted value may hold.
      local command = style == "words" and not content:find("[^%w .,;:-]") and "\\text"
        or "\\texttt"
      out[#out + 1] = command .. "{" .. escape(content) .. "}"
    end
  end)
  return table.concat(out)
end

---A sentence that TeX may break into lines.
---@param text string plain
---@return string
function tex.prose(text)
  local words = {}
  for word in text:gmatch("%S+") do
    words[#words + 1] = tex.rule_name(display.clean(word))
  end
  return table.concat(words, " ")
end

---A roman font lacks some of ASCII's symbols.
---@param name string
---@return string
function tex.rule_name(name)
  return name:find('[\\_{}<>|"~^]') and "\\texttt{" .. escape(name) .. "}" or escape(name)
end

---@param rows string[]
---@param position string
---@param align string
---@return string
function tex.stacked(rows, position, align)
  if #rows < 2 then return rows[1] or "" end
  return ("\\begin{array}[%s]{@{}%s@{}}%s\\end{array}"):format(
    position,
    align,
    table.concat(rows, " \\\\ ")
  )
end

---@param lines string[] rich
---@return string
function tex.lines_of(lines)
  for i, line in ipairs(lines) do
    lines[i] = tex.convert(line)
  end
  return tex.stacked(lines, "t", "l")
end

---@param text string rich
---@param width integer
---@return string
function tex.wrapped(text, width)
  return tex.lines_of(rich.wrap(text, width))
end

return tex
