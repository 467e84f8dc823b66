local pl = require("plkit")
local raised = require("spec.support.raised")

local function shows(title, lang, src, expected)
  it(title, function()
    for _, evaluator in ipairs { "vm", "rules" } do
      assert.equal(
        expected,
        pl.diagnose(raised(pl.run, lang, src, { name = "prog", evaluator = evaluator }))
      )
    end
  end)
end

-- stylua: ignore
describe("the diagnostic for", function()
  shows("an operator without parentheses", "mvae", "1 + 2", [[
error: syntax error: expected the end, found `+`
 --> prog:1:3
  |
1 | 1 + 2
  |   ^ expected the end
help: every `+` needs its own parentheses
  |
1 | (1 + 2)
  | +     +
]])

  shows("parentheses that only group", "mvae", "((1 + 2))", [[
error: syntax error: expected `+` or `-`, found `)`
 --> prog:1:9
  |
1 | ((1 + 2))
  |         ^ expected `+` or `-`
help: parentheses do not group, so drop the pair that has no operator of its own
  |
1 - ((1 + 2))
1 + (1 + 2)
]])

  shows("a bracket that is open at the end", "vae", "{ val x = 1;\n\n  (x + 1) // done\n", [[
error: syntax error: expected `}`, found the end
 --> prog:3:10
  |
1 | { val x = 1;
  | - unclosed `{`
...
3 |   (x + 1) // done
  |          ^ expected `}`
help: the `{` at 1:1 is never closed
  |
3 |   (x + 1) } // done
  |           +
]])

  shows("a bracket that the wrong one closes", "vae", "{ val x = 1; (x + 1 }", [[
error: syntax error: expected `)`, found `}`
 --> prog:1:21
  |
1 | { val x = 1; (x + 1 }
  |              - unclosed `(`
  |                     ^ expected `)`
help: the `(` at 1:14 is never closed
  |
1 | { val x = 1; (x + 1) }
  |                    +
]])

  shows("a bracket that closes nothing", "ae", "(1 + 2))", [[
error: syntax error: expected the end, found `)`
 --> prog:1:8
  |
1 | (1 + 2))
  |        ^ expected the end
help: this `)` closes nothing
  |
1 - (1 + 2))
1 + (1 + 2)
]])

  shows("an unclosed comment", "fiber", "1 + 2 /* three", [[
error: syntax error: expected an operator or the end, found `/*`
 --> prog:1:7
  |
1 | 1 + 2 /* three
  |       ^^ expected an operator or the end
  = help: this `/*` comment is never closed
]])

  shows("a keyword as a name", "mvae", "(min + 1)", [[
error: syntax error: expected `(`, found `+`
 --> prog:1:6
  |
1 | (min + 1)
  |      ^ expected `(`
help: `min` is a keyword, so it cannot be a name
  |
1 | (min1 + 1)
  |  ~~~~
]])

  shows("a misspelt keyword", "vae", "{ vall x = 1; x }", [[
error: syntax error: expected `val`, found `vall`
 --> prog:1:3
  |
1 | { vall x = 1; x }
  |   ^^^^ expected `val`
help: did you mean `val` for `vall`?
  |
1 | { val x = 1; x }
  |   ~~~
]])

  shows("lines that end without `;`", "fiber", "val x = 1\nval y = 2 // two\nx + y", [[
error: syntax error: expected `;` or an operator, found the keyword `val`
 --> prog:1:10
  |
1 | val x = 1
  |          ^ expected `;`
2 | val y = 2 // two
  | --- unexpected
help: the end of a line does not stand for `;`, so add one
  |
1 | val x = 1;
  |          +
2 | val y = 2; // two
  |          +
]])

  shows("an assignment without its braces", "srbfae", "{ r => r.a = 2 }", [[
error: syntax error: unexpected `=`
 --> prog:1:12
  |
1 | { r => r.a = 2 }
  |            ^
help: try braces, as in `{ r.a = 2 }`
  |
1 | { r => { r.a = 2 } }
  |        +         +
]])

  shows("a repair far along a line", "fiber", ("1 + "):rep(40) .. "f(1 2)", [[
error: syntax error: expected `)`, `,` or an operator, found `2`
 --> prog:1:165
  |
1 | …+ 1 + 1 + 1 + 1 + 1 + 1 + f(1 2)
  |                                ^ expected `)`, `,` or an operator
help: try adding `,`
  |
1 | … + 1 + 1 + 1 + 1 + 1 + 1 + f(1, 2)
  |                                +
]])

  shows("a keyword of another language", "srbfae", "{ val x = 1; x }", [[
error: syntax error: expected `}`, a name or an expression, found the keyword `val`
 --> prog:1:3
  |
1 | { val x = 1; x }
  |   ^^^ expected `}`, a name or an expression
  = help: `val` is not in srbfae
]])

  shows("a form of a relative", "fvae", "{ (x, y) => x }", [[
error: syntax error: expected `val` or a name, found `(`
 --> prog:1:3
  |
1 | { (x, y) => x }
  |   ^ expected `val` or a name
  = help: this form is not in fvae, but the program is valid in mrfvae
]])

  shows("a call that is a form of a relative", "fae", "Box(1)", [[
error: free identifier: Box
 --> prog:1:1
  |
1 | Box(1)
  | ^^^ not in scope here
  = help: `Box` is not in fae, but in bfae
]])

  shows("a repeated parameter", "mrfvae", "{ (x, y, x) => x }", [[
error: syntax error: duplicate parameters: x
 --> prog:1:10
  |
1 | { (x, y, x) => x }
  |          ^
]])

  shows("a literal out of range", "mvae", "(1, 2147483648)", [[
error: syntax error: 2147483648 is outside the range -2147483648 to 2147483647
 --> prog:1:5
  |
1 | (1, 2147483648)
  |     ^^^^^^^^^^
]])

  shows("a near-miss name, after a tab and Hangul", "vae", "{ val total = 1;\n\t/* 합계 */ (totl + 1) }", [[
error: free identifier: totl
 --> prog:2:12
  |
2 |     /* 합계 */ (totl + 1) }
  |                 ^^^^ not in scope here
  = help: did you mean `total`?
]])

  shows("a near-miss field", "mrfvae", "{ width = 1, height = 2 }.widht", [[
error: no such field: widht
 --> prog:1:27
  |
1 | { width = 1, height = 2 }.widht
  |                           ^^^^^ the record has `height` and `width`
  = help: did you mean `width`?
]])

  shows("a function used as a variable", "f1vae", "def f x = x endef f + 1", [[
error: free identifier: f
 --> prog:1:19
  |
1 | def f x = x endef f + 1
  |                   ^ not in scope here
  = help: `f` is a function, which can only be called
]])

  shows("an operand of the wrong kind, over several lines", "mrfvae", "(1 + { a = 1,\n  b = 2 })", [[
error: not a number: { a = 1, b = 2 }
 --> prog:1:6
  |
1 | (1 + { a = 1,
  |      ^^^^^^^^… expected a number, found { a = 1, b = 2 }
]])

  shows("a failure inside calls", "fiber", "def f(n) = if (n == 0) Nil.head else 1 + f(n - 1);\ndef g(n) = f(n) * 2;\ng(3)", [[
error: empty list
 --> prog:1:24
  |
1 | def f(n) = if (n == 0) Nil.head else 1 + f(n - 1);
  |                        ^^^ this list is empty
  = note: in the call `f(n - 1)` at 1:42 (3 times)
  = note: in the call `f(n)` at 2:12
  = note: in the call `g(3)` at 3:1
]])

  shows("more calls than are listed", "fiber", "def f(n) = if (n == 0) 1 / n else 1 + f(n - 1); f(20)", [[
error: division by zero
 --> prog:1:24
  |
1 | def f(n) = if (n == 0) 1 / n else 1 + f(n - 1); f(20)
  |                        ^^^^^
  = note: in the call `f(n - 1)` at 1:39 (8 times)
  = note: and in more calls further out
]])

  shows("a long line", "vae", ("(1 + "):rep(60) .. "q" .. (" )"):rep(60), [[
error: free identifier: q
 --> prog:1:301
  |
1 | …(1 + (1 + (1 + (1 + (1 + (1 + q ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) ) …
  |                                ^ not in scope here
]])

  shows("control characters on the line", "vae", "/* \27[2J\xFF */ q", [[
error: free identifier: q
 --> prog:1:13
  |
1 | /* �[2J� */ q
  |             ^ not in scope here
]])
end)

describe("the diagnostic for a built tree", function()
  it("has no source to show", function()
    assert.equal("error: free identifier: q\n", pl.diagnose(raised(pl.run, "vae", pl.ast.Id("q"))))
  end)
end)
