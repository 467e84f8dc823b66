(* Answers `plkit check --batch` with an OCaml interpreter. Copy it unedited, link it with the
   library unix, and call [Adapter.serve] on a function from a program to its value's text. *)

(* Only answers reach stdout. Whatever the interpreter prints goes to stderr, even while its modules
   load, if this one is linked before them. *)
let answers =
  let original = Unix.dup Unix.stdout in
  Unix.dup2 Unix.stderr Unix.stdout;
  Unix.out_channel_of_descr original

(* The course's tests accept no exception but the one that [failwith] raises. *)
let answer (run : string -> string) (program : string) : string =
  try run program with
  | Failure message -> "error " ^ message
  | problem -> "crash " ^ Printexc.to_string problem

let one_line = String.map (function '\n' | '\r' -> ' ' | other -> other)

let rec serve (run : string -> string) : unit =
  match input_line stdin with
  | exception End_of_file -> ()
  | program ->
      output_string answers (one_line (answer run program) ^ "\n");
      flush answers;
      serve run
