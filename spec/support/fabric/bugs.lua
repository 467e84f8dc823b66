-- The bugs that can be planted in the student's FABRIC.
--
-- One premise has no bug: that the annotation of a `val` or `var` is well formed. It must also equal
-- the initializer's type, which always is, so no program could tell that it was left out.

---@class FabricBug
---@field name string
---@field part "checker"|"interpreter"
---@field witness string a program on which the bug changes the answer

local function checker(name, witness)
  return { name = name, part = "checker", witness = witness }
end

local function interpreter(name, witness)
  return { name = name, part = "interpreter", witness = witness }
end

---@type FabricBug[]
-- stylua: ignore
return {
  -- Well-formedness, equality and substitution
  checker("free type variables are well formed", "(x: 'a) => 1"),
  checker("a type takes any number of arguments", "type T { case A } def f(x: T[Int]): Int = 1; 2"),
  checker("a type's arguments may be ill formed",
    "type T['a] { case A } def f(x: T[U]): Int = 1; 2"),
  checker("all type variables are equal", "def f['a, 'b](x: 'a): 'b = x; 1"),
  checker("equality ignores type arguments", "type T['a] { case A } val x: T[Int] = A[Unit]; 1"),
  checker("equality ignores parameter types", "val f: Int => Int = (x: Unit) => 1; 2"),
  checker("type parameters are substituted one after another",
    "def f['a, 'b](x: 'a): 'a = x; def g['b](y: 'b): 'b = f['b, Int](y); 1"),

  -- Names
  checker("an instantiation may be ill formed", "def f['a](): Int = 1; f[T]()"),
  checker("a free identifier is an Int", "() => x"),
  checker("extra type arguments are allowed", "val x = 1; x[Int]"),
  checker("fewer type arguments are allowed", "def f['a](): Int = 1; f()"),

  -- Operators, sequences, conditionals and annotations
  checker("the left operand may have any type", "() => true + 1"),
  checker("the right operand may have any type", "() => 1 + true"),
  checker("== takes any two of one type", "() => true == true"),
  checker("only the end of a sequence is checked", "() => { 1 + true; 2 }"),
  checker("a condition may have any type", "() => if (1) 2 else 3"),
  checker("branches may differ", "if (true) 1 else false"),
  checker("an annotation is trusted", "val x: Boolean = 1; 2"),

  -- Assignment
  checker("a val is mutable", "val x = 1; x = 2"),
  checker("a parameter is mutable", "(x: Int) => x = 2"),
  checker("a lazy variable is mutable", "lazy val x: Int = 1; x = 2"),
  checker("a case name is mutable", "type T { case A(Int) } A(1) match { case A(x) => x = 2 }"),
  checker("a function is mutable", "def f(): Int = 1; f = f"),
  checker("a val that shadows a var is mutable", "var x = 1; val x = 2; x = 3"),
  checker("a parameter that shadows a var is mutable", "var x = 1; (x: Int) => x = 2"),
  checker("any type may be assigned", "var x = 1; x = true"),
  checker("an assignment has its value's type", "var x = 1; x = 2"),

  -- Functions and calls
  checker("a function's parameter may be ill formed", "(x: T) => 1"),
  checker("anything may be called", "() => 1(2)"),
  checker("extra arguments are allowed", "(f: () => Int) => f(1)"),
  checker("fewer arguments are allowed", "(f: Int => Int) => f()"),
  checker("only the first argument is checked", "((x: Int, y: Int) => x)(1, true)"),

  -- Matches
  checker("anything may be matched", "() => 1 match { case A => 2 }"),
  checker("fewer cases are allowed", "type T { case A case B } A match { case A => 1 }"),
  checker("extra cases are allowed", "type T { case A } A match { case A => 1 case B => 2 }"),
  checker("a case may bind any number of names",
    "type T { case A case B(Int) } A match { case A => 1 case B => 2 }"),
  checker("the bodies of cases may differ",
    "type T { case A case B } A match { case A => 1 case B => true }"),
  checker("a match does not substitute",
    "type T['a] { case A('a) } A[Int](1) match { case A(x) => x }"),

  -- Groups of definitions
  checker("a type may be redefined", "type T { case A } { type T { case B } 1 }"),
  checker("a def may redefine a type parameter", "def f['a](): Int = { def g['a](): Int = 1; 2 }; 3"),
  checker("a type may redefine a type parameter", "def f['a](): Int = { type T['a] { case A } 1 }; 2"),
  checker("a field may be ill formed", "type T { case A(U) } 1"),
  checker("a def's parameter may be ill formed", "def f(x: T): Int = 1; 2"),
  checker("a def's result may be ill formed", "def f(): T = f(); 1"),
  checker("a def's body may have any type", "def f(): Int = true; 1"),
  checker("a lazy variable's result may be ill formed", "lazy val x: T = x; 1"),
  checker("a lazy variable's body may have any type", "lazy val x: Int = true; 1"),
  checker("definitions do not see later ones", "def f(): Int = g(); def g(): Int = 1; f()"),
  checker("a type may escape its group", "{ type T { case A } A; 1 }"),
  checker("a type may escape inside a function type", "type T { case A } () => A"),

  -- Scope and sharing
  interpreter("dynamic scope", "val x = 1; val f = () => x; val x = 2; f()"),
  interpreter("closures copy variables", "var x = 1; val f = () => x; { x = 2; f() }"),
  interpreter("val y = x aliases", "var x = 1; val y = x; { x = 2; y }"),
  interpreter("var y = x aliases", "val x = 1; var y = x; { y = 2; x }"),
  interpreter("variables are passed by reference", "var x = 1; ((y: Int) => { x = 2; y })(x)"),
  interpreter("an assignment gives its value", "var x = 1; x = 2"),

  -- Order of evaluation
  interpreter("operands run right to left", "var x = 1; x + { x = 2; 0 }"),
  interpreter("arguments run right to left", "var x = 1; ((a: Int, b: Unit) => a)(x, x = 2)"),
  interpreter("the callee runs after its arguments", "var x = 1; { x = 2; (y: Int) => y }(x)"),
  interpreter("&& does not short-circuit", "false && 1 / 0 == 0"),
  interpreter("|| does not short-circuit", "true || 1 / 0 == 0"),
  interpreter("<= runs its operands twice", "var x = 0; { { x = x + 1; x } <= 5; x }"),

  -- Lazy variables
  interpreter("a lazy variable is eager", "lazy val x: Int = 1 / 0; 2"),
  interpreter("a lazy variable is never cached",
    "var n = 0; lazy val x: Int = { n = n + 1; n }; x + x"),
  interpreter("a lazy variable keeps its innermost result",
    "var n = 0; lazy val x: Int = { n = n + 1; if (n < 2) x + 1 else 0 }; x + x"),
  interpreter("a lazy variable runs in its user's scope",
    "val n = 1; lazy val x: Int = n; val n = 2; x"),

  -- Variants, integers and strings
  interpreter("fields are bound in reverse",
    "type T { case A(Int, Int) } A(1, 2) match { case A(x, y) => x }"),
  interpreter("cases are taken by position",
    "type T { case A case B } A match { case B => 1 case A => 2 }"),
  interpreter("division floors", "-7 / 2"),
  interpreter("% takes the divisor's sign", "-7 % 2"),
  interpreter("division by zero gives 0", "1 / 0"),
  interpreter("products wrap at 32 bits", "65536 * 65536"),
  interpreter("a string fold runs f each time",
    'var n = 0; { "ab"<{ n = n + 1; (c: Int, z: Int) => z }, 0>; n }'),
  interpreter("a string folds from the left", '"ab"<(c: Int, z: Int) => c, 0>'),
}
