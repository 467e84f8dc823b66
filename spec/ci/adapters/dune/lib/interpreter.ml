open ParserMain

let () = print_endline "loading"

let rec interp expr =
  print_string "debugging ";
  match expr with
  | Num n -> n
  | Add (left, right) -> Int32.add (interp left) (interp right)
  | Sub (left, right) -> Int32.sub (interp left) (interp right)
