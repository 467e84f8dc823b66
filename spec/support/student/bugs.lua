-- The bugs that can be planted in the student's interpreter, by language.

-- stylua: ignore
return {
  mvae = {
    "right operand varies slowest", "lists are zipped", "duplicates are dropped",
    "results are sorted", "empty operand is ignored", "third operand is ignored", "max is min",
    "one extreme of all", "no wrapping", "outermost binding wins", "shadowing overwrites",
    "bindings are lazy", "free identifier is 0",
  },
  mrfvae = {
    "dynamic scope", "extra arguments are ignored", "arguments are reversed",
    "arguments in the callee's scope", "arguments see earlier parameters",
    "fields show as written", "fields sort ignoring case", "fields see earlier fields",
    "missing field is created", "shadowing overwrites", "bindings are lazy", "no wrapping",
  },
  srbfae = {
    "dynamic scope", "records are passed by copy", "operands right to left",
    "left operand's store is lost", "callee's store is lost", "argument's store is lost",
    "body's store is lost", "field's store is lost", "box operand's store is lost",
    "fields run in sorted order", "fields share an address", "missing field is created",
    "assignment gives the old value", "box value runs first", "field value runs first",
    "sequence gives its first value", "sequence runs backwards", "middle of a sequence is skipped",
  },
  f1vae = {
    "dynamic scope", "right associative", "tilde is complement", "first definition wins",
    "first repeated parameter wins", "only earlier functions are visible",
    "variables hide functions", "extra arguments are ignored", "arguments are reversed",
    "arguments see earlier parameters", "shadowing overwrites", "no wrapping",
  },
  e = {
    "dynamic scope", "division floors", "division by zero gives 0", "overflow wraps",
    "least over -1 wraps", "zero times anything", "both branches run", "negatives count as zero",
    "a closure is not zero", "no mutual recursion", "one memo table for a definition",
    "one memo table for a name", "one memo table for a letfun", "memo ignores function arguments",
    "bindings are lazy",
  },
}
