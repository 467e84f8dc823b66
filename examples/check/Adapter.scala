// Answers `plkit check --batch` with the `run` of a course's Scala project.
object Adapter {
  // Replace this with your own `run`. It is here so that the file works alone, on a lone number.
  def run(program: String): Any = List(program.trim.toInt)

  def show(value: Any): String = value match {
    case numbers: List[_] => numbers.mkString("(", ", ", ")") // MVAE's run gives a List
    case other            => other.toString
  }

  def main(args: Array[String]): Unit =
    for (program <- scala.io.Source.fromInputStream(System.in, "UTF-8").getLines()) {
      val answer =
        try show(run(program))
        catch { case problem: Throwable => "error " + problem.getMessage }
      println(answer.replace('\n', ' '))
      Console.flush()
    }
}
