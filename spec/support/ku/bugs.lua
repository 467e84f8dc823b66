-- The bugs that can be planted in the student's typed COSE212 languages. No two share a name.

---@class KuBug
---@field name string
---@field lang string
---@field part "checker"|"interpreter"
---@field witness string a program on which the bug changes the answer

---@type KuBug[]
local bugs = {}

local function checker(name, witness)
  return { name = name, part = "checker", witness = witness }
end

local function interpreter(name, witness)
  return { name = name, part = "interpreter", witness = witness }
end

local function plant(lang, list)
  for _, bug in ipairs(list) do
    bug.lang = lang
    bugs[#bugs + 1] = bug
  end
end

-- stylua: ignore start
plant("ku-tfae", {
  checker("a free identifier is a Number", "(x: Number) => y"),
  checker("the right operand may have any type", "(f: Number => Number) => 1 + f"),
  checker("an argument may have any type", "((f: Number => Number) => 1)(2)"),
  checker("equality ignores parameter types",
    "((f: Number => Number) => 1)((g: Number => Number) => 2)"),
  checker("equality ignores result types",
    "((f: Number => Number) => 1)((x: Number) => (y: Number) => 2)"),
  checker("a val does not shadow", "val x = 1; val x = (y: Number) => y; x"),
  interpreter("dynamic scope", "val x = 1; val f = (y: Number) => x; val x = 2; f(0)"),
  interpreter("products wrap at 32 bits", "65536 * 65536"),
})

plant("ku-trfae", {
  checker("a condition may have any type", "(x: Number) => if (x) 1 else 2"),
  checker("branches may differ", "if (true) 1 else false"),
  checker("== takes any two of one type", "(x: Boolean) => x == x"),
  checker("a def's body may have any type", "def f(x: Number): Number = true; 1"),
  checker("a def's parameter stays in scope", "def f(x: Number): Number = 1; (y: Number) => x"),
  checker("a def hides its parameter", "def f(f: Number): Number = f; 1"),
  interpreter("division floors", "-7 / 2"),
  interpreter("both branches run", "if (true) 1 else 1 / 0"),
})

plant("ku-atfae", {
  checker("a call may have any number of arguments", "(f: () => Number) => f(1)"),
  checker("an enum may be redefined", "enum T { case A() }; enum T { case B() }; 1"),
  checker("an enum may escape", "val x = { enum T { case A() }; A() }; 1"),
  checker("a field may be ill formed", "enum T { case A(U) }; 1"),
  checker("a case may be missing", "enum T { case A(); case B() }; A() match { case A() => 1 }"),
  checker("a case may be repeated",
    "enum T { case A() }; A() match { case A() => 1; case A() => 2 }"),
  checker("no arity check in a case",
    "enum T { case A(); case B(Number) }; A() match { case A() => 1; case B() => 2 }"),
  checker("the bodies of cases may differ",
    "enum T { case A(); case B() }; A() match { case A() => 1; case B() => true }"),
  interpreter("fields are bound in reverse",
    "enum T { case A(Number, Number) }; A(1, 2) match { case A(x, y) => x }"),
  interpreter("cases are taken by position",
    "enum T { case A(); case B() }; A() match { case B() => 1; case A() => 2 }"),
})

plant("ku-ptfae", {
  checker("a parameter may be ill formed", "(x: T) => 1"),
  checker("a type argument may be ill formed", "(forall[T] 1)[U]"),
  checker("a type variable may be redefined", "forall[T] forall[T] 1"),
  checker("substitution ignores shadowing", "(forall[T] (x: [T] T) => 1)[Number]"),
  checker("substitution skips parameters", "(forall[T] (x: T) => 1)[Number]"),
  checker("quantifiers must have the same name", "((x: [T] Number) => 1)(forall[U] 2)"),
  interpreter("a type abstraction is erased", "forall[T] 1"),
  interpreter("a type abstraction has dynamic scope",
    "val x = 1; val f = forall[T] x; val x = 2; f[Number]"),
})

plant("ku-stfae", {
  checker("parameters are covariant", "val f: Top => Number = (x: Number) => x; 1"),
  checker("no width subtyping", "val r: {} = {a = 1}; 2"),
  checker("no depth subtyping", "val r: {a: Top} = {a = 1}; 2"),
  checker("fields must be in order", "val r: {a: Number, b: Number} = {b = 1, a = 2}; 3"),
  checker("Bot is not the least type", "(x: Bot) => x + 1"),
  checker("Bot may be called", "exit(1)"),
  checker("a val keeps its initializer's type", "val x: Top = 1; x"),
  interpreter("exit gives 0", "exit + 1"),
  interpreter("fields show sorted", "{b = 1, a = 2}"),
})

plant("ku-tifae", {
  checker("no occurs check", "(y => 1)(x => x(x))"),
  checker("variables free in the environment are generalized", "x => val y = x; y"),
  checker("a def is generalized", "def f(x) = x; if (f(true)) f(1) else 2"),
  checker("no renaming at instantiation", "val f = x => x; if (f(true)) f(1) else 2"),
  checker("only a function literal is generalized",
    "val f = (x => x)(x => x); if (f(true)) f(1) else 2"),
  checker("branches are not unified", "if (true) 1 else false"),
  checker("a def's result is not unified", "def f(x) = 1; f(2)"),
  interpreter("% takes the divisor's sign", "-7 % 2"),
  interpreter("a def does not see itself", "def f(n) = if (n < 1) 0 else f(n - 1); f(1)"),
})
-- stylua: ignore end

return bugs
