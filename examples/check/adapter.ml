(* Answers `plkit check --batch` with an OCaml interpreter. *)

(* Replace this with your parser, interpreter and printer. It is here so that the file works
   alone, on a lone number. *)
let run (program : string) : string = string_of_int (int_of_string (String.trim program))

let () =
  try
    while true do
      let program = input_line stdin in
      (* print_endline flushes *)
      print_endline (try run program with problem -> "error " ^ Printexc.to_string problem)
    done
  with End_of_file -> ()
