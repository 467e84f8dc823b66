-- VAE: AE with variables.
--
--   A = … / "{" E "}" / "val" id "=" E ";" E / id

local kit = require("plkit.kit")
local names = require("plkit.languages.ku.analyses").names
local ast, form = kit.ast, kit.form

return kit.language {
  name = "ku-vae",
  extends = require("plkit.languages.ku.ae"),
  example = "val x = 1; { val x = 2; x } + x",
  keywords = { "val" },
  hints = {
    { find = "%s*:%s*Number%f[^%w_]", write = "", say = "no type is written here" },
    { find = "%s*:%s*Boolean%f[^%w_]", write = "", say = "no type is written here" },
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
