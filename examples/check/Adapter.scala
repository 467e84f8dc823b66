// Answers `plkit check --batch` with the interpreter of a course's Scala project. Copy it, unedited,
// into src/main/scala. It finds `run` or `eval` by itself, or else puts a parser, `typeCheck` and
// `interp` together. It also takes a method's name as an argument:
//
//   java -cp CLASSPATH Adapter [evalDS | cs320.Main.run]

import java.io.{BufferedReader, File, FileDescriptor, FileOutputStream, InputStreamReader, PrintStream}
import java.lang.reflect.{InvocationTargetException, Method}

object Adapter {
  // Room enough that a right interpreter in continuation-passing style does not overflow.
  private val StackBytes = 16L << 20

  def main(args: Array[String]): Unit = {
    // Only answers reach stdout. Whatever the interpreter prints goes to stderr.
    val answers = new PrintStream(new FileOutputStream(FileDescriptor.out), true, "UTF-8")
    System.setOut(System.err)
    val loop = new Runnable {
      def run(): Unit =
        try Console.withOut(System.err) { serve(interpreter(args.headOption), answers) }
        catch { case problem: Throwable => problem.printStackTrace(); System.exit(2) }
    }
    val thread = new Thread(null, loop, "adapter", StackBytes)
    thread.start()
    thread.join()
  }

  private def serve(run: String => Any, answers: PrintStream): Unit = {
    val programs = new BufferedReader(new InputStreamReader(System.in, "UTF-8"))
    var program = programs.readLine()
    while (program != null) {
      answers.println(answer(run, program).replace('\n', ' ').replace('\r', ' '))
      program = programs.readLine()
    }
  }

  private def answer(run: String => Any, program: String): String =
    try show(run(program))
    catch {
      case problem: LinkageError => throw problem // the class path is at fault, not the interpreter
      case problem: PhaseError   => "error " + problem.getMessage
      case problem: Throwable if isCourseError(problem.getClass) => "error " + wordsOf(problem)
      case problem: Throwable                                    => "crash " + problem.toString
    }

  private def wordsOf(problem: Throwable): String =
    Option(problem.getMessage).getOrElse(problem.toString)

  // FABRIC's checker and interpreter throw the same exception, so only the caller can tell them apart.
  private class PhaseError(message: String) extends Exception(message)

  private def phase(kind: String)(action: => AnyRef): AnyRef =
    try action
    catch {
      case problem: Throwable if isCourseError(problem.getClass) =>
        throw new PhaseError(kind + ": " + wordsOf(problem))
    }

  // The courses' tests accept no exception but the one that `error(...)` throws.
  private def isCourseError(kind: Class[_]): Boolean =
    kind != null && (kind.getName.split("[.$]").last == "PLError" || isCourseError(kind.getSuperclass))

  private def show(value: Any): String = value match {
    case numbers: List[_] => numbers.mkString("(", ", ", ")") // MVAE's run gives a List
    case other            => "" + other
  }

  // A method of a Scala `object`, whose class has the object's name and a `$`. A `$` also joins the
  // names of nested objects.
  private class Member(owner: Class[_], val method: Method) {
    val path: List[String] = owner.getName.split("[.$]").toList :+ method.getName
    val name: String = path.filter(_ != "package").mkString(".")
    val inImplementation: Boolean = path.init.last == "Implementation"
    def takes: List[Class[_]] = method.getParameterTypes.toList
    def gives: Class[_] = method.getReturnType
    def call(arguments: AnyRef*): AnyRef =
      try method.invoke(owner.getField("MODULE$").get(null), arguments: _*)
      catch { case wrapper: InvocationTargetException => throw wrapper.getCause }
  }

  private def classesIn(folder: File, prefix: String): List[String] =
    Option(folder.listFiles()).toList.flatMap(_.toList).flatMap { file =>
      if (file.isDirectory) classesIn(file, prefix + file.getName + ".")
      else if (file.getName.endsWith("$.class")) List(prefix + file.getName.stripSuffix(".class"))
      else Nil
    }

  private def membersOf(className: String): List[Member] =
    try {
      val owner: Class[_] = Class.forName(className, false, getClass.getClassLoader)
      val isObject = owner.getFields.exists(_.getName == "MODULE$")
      val all = if (isObject) owner.getMethods.toList.map(m => new Member(owner, m)) else Nil
      // The compiler may emit one method twice, with different result types.
      all.groupBy(member => (member.name, member.takes)).values.map(_.head).toList
    } catch {
      case _: ClassNotFoundException => Nil
      case problem: LinkageError =>
        System.err.println("Adapter: skipped " + className + ": " + problem.toString)
        Nil
    }

  // The members of the objects that were compiled with this file, and of those that `wanted` names.
  private def members(wanted: Option[String]): List[Member] = {
    val folder = new File(getClass.getProtectionDomain.getCodeSource.getLocation.toURI)
    val owners = wanted.toList.map(_.split('.').init.mkString(".")).filter(_.nonEmpty)
    val named = owners.flatMap(owner => List(owner + "$", owner + ".package$"))
    (classesIn(folder, "") ++ named).distinct.sorted.flatMap(membersOf)
  }

  private def giveUp(why: String): Nothing = {
    System.err.println("Adapter: " + why + ". Name the method, as in `Adapter cs320.Main.run`.")
    sys.exit(2)
  }

  private def interpreter(wanted: Option[String]): String => Any = {
    val all = members(wanted)
    val names = wanted.map(List(_)).getOrElse(List("run", "eval"))
    val found = all.filter { member =>
      member.takes == List(classOf[String]) && names.exists(isCalled(member, _))
    }
    val preferred = found.filter(_.inImplementation)
    (if (preferred.nonEmpty) preferred else found) match {
      case List(run) => (program: String) => run.call(program)
      case Nil =>
        val fallback = if (wanted.isEmpty) composed(all) else None
        fallback.getOrElse(giveUp("found no " + names.mkString(" or ") + " that takes a String"))
      case several => giveUp("found " + several.map(_.name).mkString(" and "))
    }
  }

  private def isCalled(member: Member, name: String): Boolean =
    ("." + member.name).endsWith("." + name)

  // FIBER's and FABRIC's templates leave it to the tests to put the phases together.
  private def composed(all: List[Member]): Option[String => Any] = {
    // FABRIC has typed and untyped trees, so a phase is chosen by what it takes as well as by name.
    def next(name: String, argument: Class[_]): Option[Member] = {
      val unary = all.filter(member => isCalled(member, name) && member.takes.size == 1)
      val fitting = unary.filter(_.takes.head.isAssignableFrom(argument))
      fitting.sortBy(member => (!member.inImplementation, member.name)).headOption
    }
    def printer(name: String, producer: Member): AnyRef => String = next(name, producer.gives) match {
      case Some(member) => result => show(member.call(result))
      case None         => result => show(result)
    }

    val parsers = all.filter(m => isCalled(m, "Expr.apply") && m.takes == List(classOf[String]))
    val typed = for {
      parse <- parsers
      typeCheck <- next("typeCheck", parse.gives)
      erase = next("erase", parse.gives)
      interp <- next("interp", erase.getOrElse(parse).gives)
      showValue = printer("Value.show", interp)
      showType = printer("Type.show", typeCheck)
    } yield { (program: String) =>
      val tree = parse.call(program)
      val checked = phase("type error")(typeCheck.call(tree))
      val erased = erase.fold(tree)(_.call(tree))
      val value = phase("run-time error")(interp.call(erased))
      showValue(value) + ": " + showType(checked)
    }
    val untyped = for {
      parse <- parsers
      interp <- next("interp", parse.gives)
      showValue = printer("Value.show", interp)
    } yield { (program: String) => showValue(interp.call(parse.call(program))) }
    (typed ++ untyped).headOption
  }
}
