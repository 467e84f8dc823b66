-- VAE: AE with variables.
--
--   A = … / "{" E "}" / "val" id "=" E ";" E / id

local kit = require("plkit.kit")
local names = require("plkit.languages.ku.analyses").names
local ast, form = kit.ast, kit.form

return kit.language {
  name = "ku-vae",
  extends = require("plkit.languages.ku.ae"),
  keywords = { "val" },
  entries = {
    freeIds = names("Id", false),
    boundIds = names("Id", true),
    bindingIds = names("Val"),
    shadowedIds = names("Val", true),
  },
  rules = {
    product = {
      form("val", "val $name = $expr; $expr", ast.Val),
      form("id", "$name", ast.Id),
      form("block", "{ $expr }"),
    },
  },
}
