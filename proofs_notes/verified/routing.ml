(* Routing along a forest, written as triangles. This is a hint: a fault here can only fail a check.

   Each node has a long jump to an ancestor as well as a parent (Myers's skew-binary pointers). A
   jump is one step to the parent and two shorter jumps, so every path is a few jumps, and all the
   paths together take about m·log n triangles. *)

type node = {
  vertex : Z.t;
  mutable parent : node option;
  mutable jump : node option;
  mutable depth : int;
  mutable load : Q.t; (* what has been routed over the jump *)
}

let fresh v = { vertex = Z.of_int v; parent = None; jump = None; depth = 0; load = Q.zero }
let jump node = Option.value node.jump ~default:node

(* Return each vertex's first node, and the nodes that have a parent, children first. A vertex that
   has been a child gets a new node, since ends that reach it later have not taken that step. *)
let forest size steps =
  let first = Array.init size fresh in
  let current = Array.copy first in
  let link (child, parent) =
    let node = current.(child) in
    node.parent <- Some current.(parent);
    current.(child) <- fresh child;
    node
  in
  let children = Reading.map link steps in
  let place node =
    let parent = Option.get node.parent in
    let once, twice = (jump parent, jump (jump parent)) in
    node.depth <- parent.depth + 1;
    node.jump <- Some (if parent.depth - once.depth = once.depth - twice.depth then twice else parent)
  in
  List.iter place (List.rev children);
  (first, children)

let triangles size steps form =
  let first, children = forest size steps and found = ref [] in
  let emit a b c amount = found := (((a.vertex, b.vertex), c.vertex), Reading.to_coq amount) :: !found in
  let rec route u v amount =
    if u.depth < v.depth then route v u amount
    else if u != v then (
      Reading.require (u.depth > 0) "the forest does not join the ends of a negative weight";
      let far = if u.depth > v.depth then (jump u).depth >= v.depth else jump u != jump v in
      let climb node other =
        let next = if far then jump node else Option.get node.parent in
        if far then node.load <- Q.add node.load amount;
        emit node next other amount;
        next
      in
      let above = climb u v in
      route above (if u.depth = v.depth then climb v above else v) amount)
  in
  List.iter
    (fun ((u, v), w) ->
      let w = Reading.of_coq w in
      if Q.sign w < 0 then route first.(Z.to_int u) first.(Z.to_int v) (Q.neg w))
    form;
  let unfold node =
    let parent = Option.get node.parent in
    if Q.sign node.load > 0 && jump node != parent then (
      emit node parent (jump node) node.load;
      emit parent (jump parent) (jump node) node.load;
      List.iter (fun next -> next.load <- Q.add next.load node.load) [ parent; jump parent ])
  in
  List.iter unfold children;
  !found
