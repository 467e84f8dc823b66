-- VAE: AE with variables.
--
--   A = … / "{" E "}" / "val" id "=" E ";" E / id

local kit = require("plkit.kit")
local names = require("plkit.languages.ku.analyses").names
local ast, form = kit.ast, kit.form

local UNTYPED = "no type is written here"

return kit.language {
  name = "ku-vae",
  extends = require("plkit.languages.ku.ae"),
  example = "val x = 1; { val x = 2; x } + x",
  keywords = { "val" },
  hints = {
    { find = "%s*:%s*Number(%s*[=,)])", write = "%1", say = UNTYPED },
    { find = "%s*:%s*Boolean(%s*[=,)])", write = "%1", say = UNTYPED },
    { find = "%(%s*([%w_]+)%s*:%s*%u%w*%s*%)%s*=>", write = "%1 =>", say = UNTYPED },
  },
  entries = {
    freeIds = names("use", false),
    boundIds = names("use", true),
    bindingIds = names("binding"),
    shadowedIds = names("binding", true),
  },
  rules = {
    product = {
      form("val", "val $name = $expr; $expr", ast.Val),
      form("id", "$name", ast.Id),
      form("block", "{ $expr }"),
    },
  },
}
