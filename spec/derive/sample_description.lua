-- A Description with each kind of schema, and with text that is long or that looks like markup.

local rich = require("plkit.derive.rich")

local HOSTILE = [[</pre><img src=x> \input{x} $body & %s_]]

---@param is_hard boolean? with the long and the hostile text?
return function(is_hard)
  local schemas = {
    { name = "Num", premises = {}, conclusion = rich.notation("σ ⊢ n ⇒ n") },
    {
      name = "Div",
      premises = { "σ ⊢ e₁ ⇒ n₁", "σ ⊢ e₂ ⇒ n₂", "[n₂ ≠ 0]" },
      conclusion = rich.notation("σ ⊢ e₁` / `e₂ ⇒ n₁ / n₂"),
    },
    { name = "Neg", equation = rich.notation("`-`e = `0 - `e") },
    { name = "Loop", heading = rich.notation("`loop `e"), source = "function(e)\n  return e\nend" },
  }
  local notes = { "Division binds to the left." }
  if is_hard then
    local long, premises = rich.code(("long "):rep(40)), {}
    for i = 1, 12 do
      premises[i] = "Γ, ψ ⊢ eₙ : τ₁ → τ₂, ψ′"
    end
    notes[2] = HOSTILE:rep(4)
    table.move({
      { name = "Many", premises = premises, conclusion = long },
      { name = HOSTILE, equation = long .. rich.code(HOSTILE) },
      { name = "Lua", heading = long, source = HOSTILE .. "\n\n\t" .. ("x"):rep(200) .. "\27" },
    }, 1, 3, #schemas + 1, schemas)
  end
  return {
    language = { name = "tiny" },
    grammar = { { rule = "expr", alternatives = { "n", rich.notation("e` / `e") } } },
    notes = notes,
    sections = { { title = "Rules", schemas = schemas, notes = {} } },
    example = { src = is_hard and HOSTILE or "6 / 2", result = "3" },
  }
end
