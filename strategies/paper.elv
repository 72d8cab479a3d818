// The valid examples of "Traced Types for Safe Strategic Rewriting" (Fu, Dardha, Steuwer).
//
// `rewrite check std:paper` prints their types. Examples 6 and 7 are rejected and example 5 has a
// dead branch, so those are among the test cases instead.

// Example 1: swap the factors, then take whichever of two rules fits.
let e1 = rule m * n -> n * m ; (rule 1 * v -> v || rule 2 * w -> w + w)
example e1: `(w * 1, h * 2, d * 3)` => `(w, h + h, d * 3)`

// Example 2: a result, whose type is the term that it comes to.
let e2 = (rule 5 + 5 -> 10) (e1 (5 * 2))

// Example 3: of four ways through two choices, two connect.
let e3 = (rule m * n -> n * m || rule m + n -> n + m) ;
         (rule 1 * v -> v     || rule 0 + w -> w)
example e3: `f(a * 1, b + 0)` => `f(a, b)`
example e3: `a * 0` => unchanged

// Example 4: a combinator.
let swapOps = st s => rule m op n -> n op m ; s
let e4 = swapOps (rule 1 * v -> v)
example e4: `n * 1` => `n`

// Example 8: it only succeeds because `||` backtracks. Its first rule is on no path, which gets a warning.
let e8 = (rule m * n -> n * m || rule 1 * v -> v) ; rule m + n -> n + m
example e8: `1 * (p + q)` => `q + p`

let main = e1
