-- FAE with lazy, shared arguments. A parameter names an address. That holds the argument,
-- suspended, until its first use, and its value from then on.
local pl = require("plkit")
local kit = pl.kit

local Suspension = kit.value("suspension", { "expr", "env" })

--   σ, M ⊢ e1 ⇒ ⟨λx.e, σ′⟩, M1    a ∉ dom(M1)    σ′[x ↦ a], M1[a ↦ suspension(e2, σ)] ⊢ e ⇒ v, M2
--   ────────────────────────────────────────────────────────────────────────────────────────────
--                                     σ, M ⊢ e1(e2) ⇒ v, M2
local function app(J, env, e1, e2)
  local f = J:expect("closure", J:eval(env, e1))
  return J:apply(f, J:allocate(J:make(Suspension, e2, env)))
end

--   M(σ(x)) = v                M(σ(x)) = suspension(e, σ′)    σ′, M ⊢ e ⇒ v, M1
--   ─────────────── Id         ──────────────────────────────────────────────── Force
--   σ, M ⊢ x ⇒ v, M                       σ, M ⊢ x ⇒ v, M1[σ(x) ↦ v]
local function id(J, env, x)
  local address = env:lookup(x)
  local held = J:read(address)
  if J:kind(held) ~= "suspension" then return held end
  J:rule("Force")
  local v = J:eval(held.env, held.expr)
  J:write(address, v)
  return v
end

return pl.language {
  extends = "fae",
  store = true,
  rules = {
    expr = {
      kit.postfix("app", "($expr)", { rule = "App", eval = app }),
      kit.form("id", "$name", { rule = "Id", eval = id }),
    },
  },
}
