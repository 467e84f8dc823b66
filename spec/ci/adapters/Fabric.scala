// Two shapes of a FABRIC project. A program is a number, or a word that says how to fail.

// Typed and untyped trees in objects of their own, with `erase` between them.
package fabric {
  final case class PLError(message: String) extends Exception(message)

  object Typed {
    sealed trait Expr
    case class Word(text: String) extends Expr
    object Expr { def apply(program: String): Expr = Word(program) }
    sealed trait Type
    case object IntT extends Type
    object Type { def show(t: Type): String = "Int" }
    def erase(expr: Expr): Untyped.Expr = expr match { case Word(text) => Untyped.Word(text) }
  }

  object Untyped {
    sealed trait Expr
    case class Word(text: String) extends Expr
    // The adapter must not take this parser, whose trees `typeCheck` cannot read.
    object Expr { def apply(program: String): Expr = Word("0") }
    sealed trait Value
    case class IntV(n: BigInt) extends Value
    object Value { def show(value: Value): String = value match { case IntV(n) => n.toString } }
  }

  trait Template {
    def typeCheck(expr: Typed.Expr): Typed.Type
    def interp(expr: Untyped.Expr): Untyped.Value
  }

  object Implementation extends Template {
    // The adapter must prefer the entry point to a helper of the same name.
    object Helper { def typeCheck(expr: Typed.Expr): Typed.Type = ??? }
    def typeCheck(expr: Typed.Expr): Typed.Type = expr match {
      case Typed.Word("ill")  => throw PLError("two\nlines")
      case Typed.Word("todo") => ???
      case _                  => Typed.IntT
    }
    def interp(expr: Untyped.Expr): Untyped.Value = expr match {
      case Untyped.Word("fail") => throw PLError("division by zero")
      case Untyped.Word("zero") => throw new ArithmeticException("zero")
      case Untyped.Word(digits) => Untyped.IntV(BigInt(digits))
    }
  }
}

// One tree, no `erase` and no `show`.
package unerased {
  case class Expr(program: String)
  object Implementation {
    def typeCheck(expr: Expr): String = "Int"
    def interp(expr: Expr): BigInt = BigInt(expr.program)
  }
}
