local derives = require("spec.support.derives")

-- stylua: ignore
describe("the derivation of", function()
  derives("mvae", "{ val x = (1, 2); ((x + 10) - ()) }", [[
Val: ∅ ⊢ { val x = (1, 2); ((x + 10) - ()) } ⇒ ()
  Multi: ∅ ⊢ (1, 2) ⇒ (1, 2)
  Sub: σ₁ ⊢ ((x + 10) - ()) ⇒ ()
    Add: σ₁ ⊢ (x + 10) ⇒ (11, 12)
      Id: σ₁ ⊢ x ⇒ (1, 2)  if x ∈ dom(σ₁)
      Num: σ₁ ⊢ 10 ⇒ (10)
    Multi: σ₁ ⊢ () ⇒ ()
σ₁ = [x ↦ (1, 2)]
]])

  derives("mvae", "min(1, 2, max(3, (4, 5), 6))", [[
Min: ∅ ⊢ min(1, 2, max(3, (4, 5), 6)) ⇒ (1, 1)
  Num: ∅ ⊢ 1 ⇒ (1)
  Num: ∅ ⊢ 2 ⇒ (2)
  Max: ∅ ⊢ max(3, (4, 5), 6) ⇒ (6, 6)
    Num: ∅ ⊢ 3 ⇒ (3)
    Multi: ∅ ⊢ (4, 5) ⇒ (4, 5)
    Num: ∅ ⊢ 6 ⇒ (6)
]])

  derives("mrfvae", "{ val k = 1; { (a, b) => (a - k) }(5, 6) }", [[
Val: ∅ ⊢ { val k = 1; { (a, b) => (a - k) }(5, 6) } ⇒ 4
  Num: ∅ ⊢ 1 ⇒ 1
  App: σ₁ ⊢ { (a, b) => (a - k) }(5, 6) ⇒ 4
    Fun: σ₁ ⊢ { (a, b) => (a - k) } ⇒ ⟨λ(a, b).(a - k), σ₁⟩
    Num: σ₁ ⊢ 5 ⇒ 5
    Num: σ₁ ⊢ 6 ⇒ 6
    Sub: σ₂ ⊢ (a - k) ⇒ 4
      Id: σ₂ ⊢ a ⇒ 5  if a ∈ dom(σ₂)
      Id: σ₂ ⊢ k ⇒ 1  if k ∈ dom(σ₂)
σ₁ = [k ↦ 1]
σ₂ = σ₁[a ↦ 5, b ↦ 6]
]])

  derives("mrfvae", "{ b = 1, a = {} }.b", [[
Get: ∅ ⊢ { b = 1, a = {} }.b ⇒ 1  if b ∈ dom({a = {}, b = 1})
  Rec: ∅ ⊢ { b = 1, a = {} } ⇒ {a = {}, b = 1}
    Num: ∅ ⊢ 1 ⇒ 1
    Rec: ∅ ⊢ {} ⇒ {}
]])

  derives("mrfvae", "({ () => 1 }(2) + 3)", [[
Add: ∅ ⊢ ({ () => 1 }(2) + 3) ⇒ ?
  App: ∅ ⊢ { () => 1 }(2) ⇒ ?  stuck: wrong arity: expected 0 arguments, got 1
    Fun: ∅ ⊢ { () => 1 } ⇒ ⟨λ().1, ∅⟩
    Num: ∅ ⊢ 2 ⇒ 2
]])

  derives("srbfae", "{ b => { b.set(2); b.get } }(Box(1))", [[
App: ∅, ∅ ⊢ { b => { b.set(2); b.get } }(Box(1)) ⇒ 2, M₂
  Fun: ∅, ∅ ⊢ { b => { b.set(2); b.get } } ⇒ ⟨λb.{ b.set(2); b.get }, ∅⟩, ∅
  NewBox: ∅, ∅ ⊢ Box(1) ⇒ a₁, M₁  if a₁ ∉ dom(∅)
    Num: ∅, ∅ ⊢ 1 ⇒ 1, ∅
  Seqn: σ₁, M₁ ⊢ { b.set(2); b.get } ⇒ 2, M₂
    SetBox: σ₁, M₁ ⊢ b.set(2) ⇒ 2, M₂  if a₁ ∈ dom(M₁)
      Id: σ₁, M₁ ⊢ b ⇒ a₁, M₁  if b ∈ dom(σ₁)
      Num: σ₁, M₁ ⊢ 2 ⇒ 2, M₁
    OpenBox: σ₁, M₂ ⊢ b.get ⇒ 2, M₂  if a₁ ∈ dom(M₂)
      Id: σ₁, M₂ ⊢ b ⇒ a₁, M₂  if b ∈ dom(σ₁)
σ₁ = [b ↦ a₁]
M₁ = [a₁ ↦ 1]
M₂ = M₁[a₁ ↦ 2]
]])

  derives("srbfae", "{ { y = Box(1), x = 2 }.x = { z = 3 }.z }", [[
Set: ∅, ∅ ⊢ { { y = Box(1), x = 2 }.x = { z = 3 }.z } ⇒ 3, M₅  if x ∈ dom({x = a₃, y = a₂})
  Rec: ∅, ∅ ⊢ { y = Box(1), x = 2 } ⇒ {x = a₃, y = a₂}, M₃  if a₂ ∉ dom(M₁), a₃ ∉ dom(M₂)
    NewBox: ∅, ∅ ⊢ Box(1) ⇒ a₁, M₁  if a₁ ∉ dom(∅)
      Num: ∅, ∅ ⊢ 1 ⇒ 1, ∅
    Num: ∅, M₂ ⊢ 2 ⇒ 2, M₂
  Get: ∅, M₃ ⊢ { z = 3 }.z ⇒ 3, M₄  if z ∈ dom({z = a₄})
    Rec: ∅, M₃ ⊢ { z = 3 } ⇒ {z = a₄}, M₄  if a₄ ∉ dom(M₃)
      Num: ∅, M₃ ⊢ 3 ⇒ 3, M₃
M₁ = [a₁ ↦ 1]
M₂ = M₁[a₂ ↦ a₁]
M₃ = M₂[a₃ ↦ 2]
M₄ = M₃[a₄ ↦ 3]
M₅ = M₄[a₃ ↦ 3]
]])

  derives("srbfae", "(1 - (2 + q))", [[
Sub: ∅, ∅ ⊢ (1 - (2 + q)) ⇒ ?
  Num: ∅, ∅ ⊢ 1 ⇒ 1, ∅
  Add: ∅, ∅ ⊢ (2 + q) ⇒ ?
    Num: ∅, ∅ ⊢ 2 ⇒ 2, ∅
    Id: ∅, ∅ ⊢ q ⇒ ?  stuck: free identifier: q
]])

  derives("f1vae", "def f x y = x - y endef let a = 3 in f(a, 1 + 1)", [[
LetIn: ∅, Λ ⊢ let a = 3 in f(a, 1 + 1) ⇒ 1
  Num: ∅, Λ ⊢ 3 ⇒ 3
  FCall: σ₁, Λ ⊢ f(a, 1 + 1) ⇒ 1  if f ∈ dom(Λ)
    Id: σ₁, Λ ⊢ a ⇒ 3  if a ∈ dom(σ₁)
    Add: σ₁, Λ ⊢ 1 + 1 ⇒ 2
      Num: σ₁, Λ ⊢ 1 ⇒ 1
      Num: σ₁, Λ ⊢ 1 ⇒ 1
    Sub: σ₂, Λ ⊢ x - y ⇒ 1
      Id: σ₂, Λ ⊢ x ⇒ 3  if x ∈ dom(σ₂)
      Id: σ₂, Λ ⊢ y ⇒ 2  if y ∈ dom(σ₂)
Λ(f) = λ(x, y).x - y
σ₁ = [a ↦ 3]
σ₂ = [x ↦ 3, y ↦ 2]
]])

  derives("f1vae", "g(1)", [[
FCall: ∅, Λ ⊢ g(1) ⇒ ?  stuck: undefined function: g
]])

  derives("e", "let n := 6 / 2 in if0 n 1 (if0 (n - 3) (n * n) 0)", [[
LetIn: ∅ ⊢ (let n := (6 / 2) in (if0 n 1 (if0 (n - 3) (n * n) 0))) ⇒ 9
  Div: ∅ ⊢ (6 / 2) ⇒ 3  if 2 ≠ 0
    Num: ∅ ⊢ 6 ⇒ 6
    Num: ∅ ⊢ 2 ⇒ 2
  If0-NonZero: σ₁ ⊢ (if0 n 1 (if0 (n - 3) (n * n) 0)) ⇒ 9  if 3 ≠ 0
    Id: σ₁ ⊢ n ⇒ 3  if n ∈ dom(σ₁)
    If0-Zero: σ₁ ⊢ (if0 (n - 3) (n * n) 0) ⇒ 9
      Sub: σ₁ ⊢ (n - 3) ⇒ 0
        Id: σ₁ ⊢ n ⇒ 3  if n ∈ dom(σ₁)
        Num: σ₁ ⊢ 3 ⇒ 3
      Mul: σ₁ ⊢ (n * n) ⇒ 9
        Id: σ₁ ⊢ n ⇒ 3  if n ∈ dom(σ₁)
        Id: σ₁ ⊢ n ⇒ 3  if n ∈ dom(σ₁)
σ₁ = [n ↦ 3]
]])

  derives("e", "letfun memo: (f x := x + 1) in f(1) + f(1)", [[
LetFun: ∅ ⊢ (letfun memo: (f = (x) => (x + 1)) in ((f(1)) + (f(1)))) ⇒ 4
  Add: σ₁ ⊢ ((f(1)) + (f(1))) ⇒ 4
    App: σ₁ ⊢ (f(1)) ⇒ 2  if recorded in the memo table
      Id: σ₁ ⊢ f ⇒ ⟨λx.(x + 1), σ₁⟩  if f ∈ dom(σ₁)
      Num: σ₁ ⊢ 1 ⇒ 1
      Add: σ₂ ⊢ (x + 1) ⇒ 2
        Id: σ₂ ⊢ x ⇒ 1  if x ∈ dom(σ₂)
        Num: σ₂ ⊢ 1 ⇒ 1
    App: σ₁ ⊢ (f(1)) ⇒ 2
      Id: σ₁ ⊢ f ⇒ ⟨λx.(x + 1), σ₁⟩  if f ∈ dom(σ₁)
      Num: σ₁ ⊢ 1 ⇒ 1
      Memo: σ₃ ⊢ (x + 1) ⇒ 2  if 1 ↦ 2 is in the memo table
σ₁ = [f ↦ ⟨λx.(x + 1), σ₁⟩]
σ₂ = σ₁[x ↦ 1]
σ₃ = σ₁[x ↦ 1]
]])

  derives("fiber", "val (a, b) = (true, Nil); if (a && !a) 0 else 1 :: b", [[
Unpack: ∅ ⊢ val (a, b) = (true, Nil); if (a && !a) 0 else 1 :: b ⇒ (1 :: Nil)
  Tuple: ∅ ⊢ (true, Nil) ⇒ (true, Nil)
    True: ∅ ⊢ true ⇒ true
    Nil: ∅ ⊢ Nil ⇒ Nil
  If-False: σ₁ ⊢ if (a && !a) 0 else 1 :: b ⇒ (1 :: Nil)
    And: σ₁ ⊢ a && !a ⇒ false
      Id: σ₁ ⊢ a ⇒ true  if a ∈ dom(σ₁)
      Not: σ₁ ⊢ !a ⇒ false
        Id: σ₁ ⊢ a ⇒ true  if a ∈ dom(σ₁)
    Cons: σ₁ ⊢ 1 :: b ⇒ (1 :: Nil)
      Num: σ₁ ⊢ 1 ⇒ 1
      Id: σ₁ ⊢ b ⇒ Nil  if b ∈ dom(σ₁)
σ₁ = [a ↦ true, b ↦ Nil]
]])

  derives("xfiber", "try 1 + throw 2 catch e => e", [[
Try-Catch: ∅ ⊢ try 1 + (throw 2) catch e => e ⇒ 2  if caught 2
  Add: ∅ ⊢ 1 + (throw 2) ⇒ ↑  abandoned
    Num: ∅ ⊢ 1 ⇒ 1
    Throw: ∅ ⊢ throw 2 ⇒ ↑  if throws 2  abandoned
      Num: ∅ ⊢ 2 ⇒ 2
  Fun: ∅ ⊢ e => e ⇒ ⟨λe.e, ∅⟩
  Id: σ₁ ⊢ e ⇒ 2  if e ∈ dom(σ₁)
σ₁ = [e ↦ 2]
]])

  derives("xfiber", "(() => 1 + return 2)()", [[
Call: ∅ ⊢ (() => 1 + (return 2))() ⇒ 2
  Fun: ∅ ⊢ () => 1 + (return 2) ⇒ ⟨λ().1 + (return 2), ∅⟩
  Add: σ₁ ⊢ 1 + (return 2) ⇒ ↑  abandoned
    Num: σ₁ ⊢ 1 ⇒ 1
    Return: σ₁ ⊢ return 2 ⇒ ↑  if passes 2 to κ₁  abandoned
      Num: σ₁ ⊢ 2 ⇒ 2
σ₁ = [return ↦ κ₁]
κ₁ = □
]])

  derives("xfiber", "val k = (vcc c; c); k(x => 7)", [[
Val: ∅ ⊢ val k = vcc c; c; k(x => 7) ⇒ 7
  Vcc: ∅ ⊢ vcc c; c ⇒ κ₁
    Id: σ₁ ⊢ c ⇒ κ₁  if c ∈ dom(σ₁)
  Resume: σ₂ ⊢ k(x => 7) ⇒ ↑  if passes ⟨λx.7, σ₂⟩ to κ₁  abandoned
    Id: σ₂ ⊢ k ⇒ κ₁  if k ∈ dom(σ₂)
    Fun: σ₂ ⊢ x => 7 ⇒ ⟨λx.7, σ₂⟩
  Vcc: ∅ ⊢ vcc c; c ⇒ ⟨λx.7, σ₂⟩  if resumed
  Call: σ₃ ⊢ k(x => 7) ⇒ 7
    Id: σ₃ ⊢ k ⇒ ⟨λx.7, σ₂⟩  if k ∈ dom(σ₃)
    Fun: σ₃ ⊢ x => 7 ⇒ ⟨λx.7, σ₃⟩
    Num: σ₄ ⊢ 7 ⇒ 7
σ₁ = [c ↦ κ₁]
σ₂ = [k ↦ κ₁]
σ₃ = [k ↦ ⟨λx.7, σ₂⟩]
σ₄ = σ₂[x ↦ ⟨λx.7, σ₃⟩]
κ₁ = val k = □; k(x => 7)
]])
end)
