-- Large sources to parse, each with the Lua that says the same as its repeated part.

local texts = { BYTES = 4000000 }

local function text(lang, first, part, last, lua)
  local function source()
    return first .. part:rep(texts.BYTES // #part) .. last
  end
  texts[#texts + 1] = { lang = lang, source = source, lua = lua }
end

text(
  "srbfae",
  "{ ",
  "{ x => (x + { a = 1, b = y }.a) }(2); ",
  "0 }",
  "_ = (function(x) return (x + ({ a = 1, b = y }).a) end)(2); "
)
text(
  "fiber",
  "(",
  "if (x < 1) f(x - 1, y) else x :: Nil, ",
  "0)",
  "if x < 1 then _ = f(x - 1, y) else _ = { x } end "
)
text(
  "fabric",
  "{ ",
  "if (x < 1) f(x - 1, y) else { val z: Int = 2; z * x }; ",
  "0 }",
  "if x < 1 then _ = f(x - 1, y) else _ = 2; _ = _ * x end "
)

return texts
