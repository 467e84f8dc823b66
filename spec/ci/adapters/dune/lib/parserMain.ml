type expr = Num of int32 | Add of expr * expr | Sub of expr * expr

let rec read input =
  if Scanf.bscanf input " %0c" Fun.id <> '(' then Num (Scanf.bscanf input "%ld" Fun.id)
  else
    let left = Scanf.bscanf input "(" () |> fun () -> read input in
    let operator = Scanf.bscanf input " %c" Fun.id in
    let right = read input in
    Scanf.bscanf input " )" (if operator = '+' then Add (left, right) else Sub (left, right))

let rec deep n = Int32.succ (deep (n + 1))

(* The words are ways to go wrong, for the test to ask for. *)
let parse = function
  | "fail" -> failwith "two\nlines"
  | "find" -> raise Not_found
  | "deep" -> Num (deep 0)
  | "eof" -> raise End_of_file
  | src -> read (Scanf.Scanning.from_string src)
