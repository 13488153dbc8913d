(* Operations on Coq's integers, by Zarith. Extract.v trusts each to equal the one that it names. *)

let lt, leq, equal = (Z.lt, Z.leq, Z.equal)

(* In Coq, division rounds down, and gives 0 for a divisor of 0. A negative power is 0. *)
let div a b = if Z.sign b = 0 then Z.zero else Z.fdiv a b
let pow a k = if Z.sign k < 0 then Z.zero else Z.pow a (Z.to_int k)

(* The greatest common divisor, and both quotients by it. The second number is positive. *)
let ggcd a b =
  let g = Z.gcd a b in
  (g, (Z.divexact a g, Z.divexact b g))

let small_powers = Array.init 1024 (Z.pow (Z.of_int 10))

let ten_to k =
  let n = Z.to_int k in
  if 0 <= n && n < 1024 then small_powers.(n) else pow (Z.of_int 10) k

let count_guess size = Z.of_int (1 + (max 0 (Z.numbits size - 1) * 301029995663 / 1000000000000))
