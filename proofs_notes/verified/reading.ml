(* The JSON of a certificate, and the claim that it states. This file is trusted to read that claim. *)

exception Invalid of string

let invalid complaint = raise (Invalid complaint)
let require condition complaint = if not condition then invalid complaint

(* OCaml's own List.map takes stack in proportion to the list. *)
let map f list = List.rev (List.rev_map f list)

let keys = function `Assoc pairs -> map fst pairs | _ -> invalid "an object is missing"
let has json key = List.mem key (keys json)
let field json key = Yojson.Safe.Util.member key json

let exactly names json =
  let sorted = List.sort compare in
  if sorted (keys json) <> sorted names then
    invalid ("an object does not have exactly the keys " ^ String.concat ", " names)

let sequence = function `List items -> items | _ -> invalid "a list is missing"

let natural most = function
  | `Int n when 0 <= n && n <= most -> n
  | _ -> invalid (Printf.sprintf "an index or a count is not an integer from 0 to %d" most)

let text = function
  | `String s when String.length s <= 400_000 -> s
  | `String _ -> invalid "a number has more than 400000 digits"
  | _ -> invalid "a number is not written as a string"

let unsigned s =
  require (s <> "" && String.for_all (fun c -> '0' <= c && c <= '9') s) "a number is garbled";
  Z.of_string_base 10 s

let after_first s = String.sub s 1 (String.length s - 1)
let integer s = if String.starts_with ~prefix:"-" s then Z.neg (unsigned (after_first s)) else unsigned s

let exponent s =
  let e = if String.starts_with ~prefix:"+" s then unsigned (after_first s) else integer s in
  require (String.length s <= 9 && Z.leq (Z.abs e) (Z.of_int 10_000)) "an exponent is beyond 10000";
  Z.to_int e

let decimal digits power =
  let whole, places =
    match String.split_on_char '.' digits with
    | [ whole ] -> (whole, "")
    | [ whole; places ] -> ignore (integer whole, unsigned places); (whole, places)
    | _ -> invalid "a number is garbled"
  in
  let power = power - String.length places in
  let ten_to k = Z.pow (Z.of_int 10) (max k 0) in
  Q.make (Z.mul (integer (whole ^ places)) (ten_to power)) (ten_to (-power))

(* Read p/q, or a decimal such as -1.5e-3. *)
let rational json =
  let s = String.lowercase_ascii (text json) in
  match (String.split_on_char '/' s, String.split_on_char 'e' s) with
  | [ p; q ], _ when Z.sign (unsigned q) > 0 -> Q.make (integer p) (unsigned q)
  | [ _ ], [ digits ] -> decimal digits 0
  | [ _ ], [ digits; power ] -> decimal digits (exponent power)
  | _ -> invalid "a number is garbled"

let to_coq q = Checked.{ qnum = Q.num q; qden = Q.den q }
let of_coq q = Checked.(Q.make q.qnum q.qden)

(* Return the labels and the edges. *)
let graph ~signed json =
  exactly [ "vertices"; "edges" ] json;
  let labels =
    map (function `String s -> s | _ -> invalid "a label is not a string") (sequence (field json "vertices"))
  in
  let size = List.length labels and seen = Hashtbl.create 1024 in
  require (List.length (List.sort_uniq compare labels) = size) "two vertices have the same label";
  let edge = function
    | `List [ i; j; weight ] ->
        let i, j, w = (natural (size - 1) i, natural (size - 1) j, rational weight) in
        let key = (Int.min i j * size) + Int.max i j in
        require (i <> j && not (Hashtbl.mem seen key)) "an edge is a loop or a repeat";
        require (Q.sign w > 0 || (signed && Q.sign w < 0)) "a weight is not positive";
        Hashtbl.add seen key ();
        ((Z.of_int i, Z.of_int j), to_coq w)
    | _ -> invalid "an edge is not two indices and a weight"
  in
  (labels, map edge (sequence (field json "edges")))

let ratios claim =
  let names = List.filter (( <> ) "max_edges") (keys claim) in
  let exactly wanted = exactly (if has claim "max_edges" then "max_edges" :: wanted else wanted) claim in
  if names = [] && has claim "max_edges" then (exactly []; Checked.Anything)
  else if has claim "condition" then (
    exactly [ "condition" ];
    let most = rational (field claim "condition") in
    require (Q.geq most Q.one) "the condition number is not 1 or more";
    Checked.Condition (to_coq most))
  else (
    exactly [ "lower"; "upper" ];
    let upper = field claim "upper" in
    let hi = if upper = `String "inf" then None else Some (to_coq (rational upper)) in
    Checked.Interval (to_coq (rational (field claim "lower")), hi))

(* Return whether the verdict is "proved", the claim, and the number of vertices. *)
let statement json =
  let common = [ "format"; "verdict"; "claim"; "graph"; "sparsifier"; "proof" ] in
  (match (field json "format", field json "about") with
  | `String "sparsecert-certificate-2", _ -> exactly common json
  | `String "sparsecert-certificate-3", `String "cuts" -> exactly ("about" :: common) json
  | `String "sparsecert-certificate-3", `String "spectrum" ->
      exactly ("about" :: "graph_blocks" :: common) json
  | `String "sparsecert-certificate-1", _ -> invalid "format 1 is not covered here: use checker.py"
  | _ -> invalid "it is no certificate of format 2 or 3");
  let verdict, claim, signed = (field json "verdict", field json "claim", has json "graph_blocks") in
  let proved = verdict = `String "proved" in
  require (proved || verdict = `String "refuted") "the verdict is neither proved nor refuted";
  let labels, g = graph ~signed (field json "graph") in
  let same_labels, h = graph ~signed (field json "sparsifier") in
  require (labels = same_labels) "the two graphs have different vertices";
  let max_edges =
    if not (has claim "max_edges") then None
    else (
      require (proved || keys claim = [ "max_edges" ]) "a refutation is about two claims";
      Some (Z.of_int (natural 1_000_000_000_000_000_000 (field claim "max_edges"))))
  in
  let on_cuts = field json "about" = `String "cuts" in
  (proved, Checked.{ g; h; on_cuts; bounds = ratios claim; max_edges }, List.length labels)

let file path =
  let stream = open_in_bin path in
  let contents = really_input_string stream (in_channel_length stream) in
  let start = if String.starts_with ~prefix:"\xef\xbb\xbf" contents then 3 else 0 in
  let json = Yojson.Safe.from_string (String.sub contents start (String.length contents - start)) in
  ignore (keys json);
  json
