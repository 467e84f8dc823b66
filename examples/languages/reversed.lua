-- BFAE in which an operator evaluates its right operand first.
--
--   σ, M ⊢ e2 ⇒ n2, M1    σ, M1 ⊢ e1 ⇒ n1, M2
--   ─────────────────────────────────────────
--        σ, M ⊢ (e1 + e2) ⇒ n1 + n2, M2            and likewise for -
local pl = require("plkit")
local ast, form = pl.ast, pl.kit.form

---@param operator function the constructor whose arithmetic it does
---@return function rule
local function right_first(operator)
  return function(J, env, e1, e2)
    local n2 = J:eval(env, e2)
    local n1 = J:eval(env, e1)
    return J:compute(operator, n1, n2)
  end
end

return pl.language {
  extends = "bfae",
  rules = {
    expr = {
      form("add", "($expr + $expr)", { rule = "Add", eval = right_first(ast.Add) }),
      form("sub", "($expr - $expr)", { rule = "Sub", eval = right_first(ast.Sub) }),
    },
  },
}
