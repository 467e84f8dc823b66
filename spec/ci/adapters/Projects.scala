// Each package has the shape of one course's template.

package cs320 {
  final case class PLError(message: String) extends Exception(message)
}

package object cs320 {
  println("loading")
  def deep(n: Int): Int = 1 + deep(n + 1)
  def run(program: String): List[Int] = {
    println("running")
    System.out.print("without an end of line")
    program match {
      case "fail"                               => throw PLError("two\nlines")
      case "deep"                               => List(deep(0))
      case "todo"                               => ???
      case number if number.matches("-?[0-9]+") => List(number.toInt)
    }
  }
}

package kuplrg {
  class PLError(message: String) extends Exception(message)
  trait Template {
    def eval(program: String): String =
      if (program == "fail") throw new PLError("no") else "eval " + program
    def evalDS(program: String): String = "evalDS " + program
  }
  object Implementation extends Template
}

package exercise {
  object Helper { def label: String = "run " }
  object Exercise01 { def run(program: String): String = Helper.label + program }
}

package fiber {
  sealed trait Expr
  case class IntE(n: BigInt) extends Expr
  object Expr { def apply(program: String): Expr = IntE(BigInt(program)) }
  sealed trait Value
  case class IntV(n: BigInt) extends Value
  object Value { def show(value: Value): String = value match { case IntV(n) => n.toString } }
  object Implementation { def interp(expr: Expr): Value = expr match { case IntE(n) => IntV(n) } }
}
