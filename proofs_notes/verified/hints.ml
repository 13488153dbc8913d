(* A certificate's proof, as hints for the checking functions. The theorem holds for any hints, so
   a fault here can only make a check fail. *)

open Reading

let bits q = Z.numbits (Q.num q) + Z.numbits (Q.den q)
let sum_of_bits form = List.fold_left (fun sum (_, w) -> sum + bits (of_coq w)) 0 form
let entry array v = array.(Z.to_int v)

let vector length json =
  let entries = Array.of_list (map (fun x -> integer (text x)) (sequence json)) in
  require (Array.length entries = length) "a list has the wrong length";
  entries

(* The steps for one block, whose vertices have been numbered by their positions in it. *)
let block ~cuts size json =
  if cuts && keys json = [ "vertices" ] then (
    require (size <= 22) "every cut is tried only on blocks of up to 22 vertices";
    Checked.Enumerate (List.init size Z.of_int))
  else (
    require (not (has json "factor")) "the blocks of format 1 are not covered here: use checker.py";
    exactly [ "vertices"; "kernel"; "digits" ] json;
    let kernel = map (fun z -> entry (vector size z)) (sequence (field json "kernel")) in
    let most = natural 400_000 (field json "digits") in
    require (List.length kernel < max size 1) "the kernel vectors are not triangular";
    require (most > 0) "a block has no digits";
    let digits form = Z.of_int (min most (200 + (5 * sum_of_bits form / 4))) in
    Checked.Eliminate (Z.of_int size, kernel, digits))

(* Halve the blocks again and again, so that each edge finds its block in a few tests. *)
let blocks ~cuts size json =
  let all = Array.of_list (sequence json) in
  let home = Array.make size (-1) and position = Array.make size Z.zero in
  let steps number json =
    let vertices = Array.of_list (map (natural (size - 1)) (sequence (field json "vertices"))) in
    let place k v =
      require (home.(v) < 0) "the blocks repeat a vertex";
      home.(v) <- number;
      position.(v) <- Z.of_int k
    in
    Array.iteri place vertices;
    let back k = Z.of_int (entry vertices k) in
    Checked.Renumber (entry position, back, block ~cuts (Array.length vertices) json)
  in
  let each = Array.mapi steps all in
  let rec among first stop =
    let before last v = first <= entry home v && entry home v < last in
    let middle = (first + stop) / 2 in
    if first = stop then Checked.Positive
    else if first = middle then Checked.Split (before stop, each.(first), Checked.Positive)
    else Checked.Split (before middle, among first middle, among middle stop)
  in
  among 0 (Array.length all)

let on_cuts size json =
  exactly [ "triangles"; "forest"; "blocks" ] json;
  let index = natural (size - 1) in
  let triangle = function
    | `List [ i; j; k; amount ] ->
        let i, j, k = (Z.of_int (index i), Z.of_int (index j), Z.of_int (index k)) in
        (((i, j), k), to_coq (rational amount))
    | _ -> invalid "a triangle is not three indices and an amount"
  in
  let step = function
    | `List [ child; parent ] when child <> parent -> (index child, index parent)
    | _ -> invalid "a step of the forest is not two different indices"
  in
  let triangles = map triangle (sequence (field json "triangles")) in
  let forest = map step (sequence (field json "forest")) in
  let rest = blocks ~cuts:true size (field json "blocks") in
  let routed = if forest = [] then rest else Checked.Triangles (Routing.triangles size forest, rest) in
  Checked.Triangles ((fun _ -> triangles), routed)

let scale json =
  exactly [ "scale"; "lower"; "upper" ] json;
  let s = rational (field json "scale") in
  require (Q.sign s > 0) "the scale is not positive";
  to_coq s

let proof (claim : Checked.claim) size json =
  let side name = (if claim.on_cuts then on_cuts else blocks ~cuts:false) size (field json name) in
  let scale =
    match claim.bounds with
    | Condition _ -> scale json
    | Interval _ | Anything -> exactly [ "lower"; "upper" ] json; to_coq Q.one
  in
  Checked.{ scale; lower = side "lower"; upper = side "upper" }

(* Against an H with no edges, the vertex of greatest degree in G is a witness. *)
let heaviest_vertex size g =
  let degrees = Array.make size Q.zero and best = ref 0 in
  let add w v = degrees.(Z.to_int v) <- Q.add (entry degrees v) (of_coq w) in
  List.iter (fun ((u, v), w) -> add w u; add w v) g;
  Array.iteri (fun v degree -> if Q.gt degree degrees.(!best) then best := v) degrees;
  ((fun v -> if Z.to_int v = !best then Z.one else Z.zero), Z.of_int (bits degrees.(!best) + 64))

let refutation (claim : Checked.claim) size json ~of_g =
  let witness names json =
    exactly ("vector" :: "precision" :: names) json;
    let x = vector size (field json "vector") in
    let is_cut = Array.for_all (fun x -> Z.equal x Z.zero || Z.equal x Z.one) x in
    require (is_cut || not claim.on_cuts) "the witness is not a cut";
    (entry x, Z.of_int (natural 2_000_000 (field json "precision")))
  in
  match (claim.bounds, keys json, field json "end") with
  | Anything, [], _ -> Checked.ByCount
  | Anything, _, _ -> invalid "a count is refuted by a witness"
  | Interval _, _, `String "lower" -> Checked.Below (witness [ "end" ] json)
  | Interval _, _, `String "upper" -> Checked.Above (witness [ "end" ] json)
  | Interval _, _, _ -> invalid "an end is neither lower nor upper"
  | Condition _, [], _ -> Checked.NoEdges (heaviest_vertex size claim.g)
  | Condition _, _, _ ->
      Checked.Apart (scale json, witness [] (field json "lower"), witness [] (field json "upper"), of_g)
