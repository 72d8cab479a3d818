// Folds constants and simplifies arithmetic and boolean expressions, to a normal form.
//
// No types are seen. Unless a rule says more, it assumes that an operator next to a number or to
// `true` or `false` is the built-in one, and that its other operand is a value, not a reference.

import "std:guards"

// `&a * 1` makes an owned value, so it is not `&a`.
let value = not (is reference_expression)

// ---- Constants ----

// The compiler does this anyway; the reader need not. Assumes that the result fits an `i32` or its suffix.
let fold_constants = fold
example fold_constants: `2 * 3 + 4` => `10`
example fold_constants: `1 / 0` => unchanged
example fold_constants: `200u8 + 100` => unchanged

// Two constants added in turn are one. Assumes that addition is associative, as it is for integers.
let gather_sum =
    rule x + a + b -> x + (a + b) where is integer_literal a, is integer_literal b
    ; rule x + sum -> x + n where n = fold sum
example gather_sum: `n + 1 + 2` => `n + 3`
example gather_sum: `n + m + 2` => unchanged

// Two constant factors in turn are one. Assumes that multiplication is associative.
let gather_product =
    rule x * a * b -> x * (a * b) where is integer_literal a, is integer_literal b
    ; rule x * product -> x * n where n = fold product
example gather_product: `n * 2 * 4` => `n * 8`
example gather_product: `n / 2 * 4` => unchanged

// ---- Arithmetic ----

// Multiplying by one does nothing.
let times_one = rule x * 1 -> x where value x <+ rule 1 * x -> x where value x
example times_one: `(a + b) * 1` => `a + b`
example times_one: `1 * n` => `n`
example times_one: `&big * 1` => unchanged

// Dividing by one does nothing.
let over_one = rule x / 1 -> x where value x
example over_one: `n / 1` => `n`
example over_one: `1 / n` => unchanged

// Adding zero does nothing.
let plus_zero = rule x + 0 -> x where value x <+ rule 0 + x -> x where value x
example plus_zero: `v[i + 0]` => `v[i]`
example plus_zero: `0 + n` => `n`
example plus_zero: `x + 0.0` => unchanged

// Subtracting zero does nothing.
let minus_zero = rule x - 0 -> x where value x
example minus_zero: `n - 0` => `n`
example minus_zero: `0 - n` => unchanged

// Anything times zero is zero. Assumes an integer whose type the rest of the code settles. A call is never dropped.
let times_zero = rule x * 0 -> 0 where pure x, value x <+ rule 0 * x -> 0 where pure x, value x
example times_zero: `n * 0` => `0`
example times_zero: `next_id() * 0` => unchanged

// Shifting by nothing does nothing. `1 << 0` stays, since it is usually the first of a row of flags.
let shift_zero =
    rule `$x << 0` -> `$x` where value $x, not literal $x
    <+ rule `$x >> 0` -> `$x` where value $x, not literal $x
example shift_zero: `bits >> 0` => `bits`
example shift_zero: `1 << 0` => unchanged

// No bit is set or flipped by zero.
let bits_zero = rule `$x | 0` -> `$x` where value $x <+ rule `$x ^ 0` -> `$x` where value $x
example bits_zero: `flags | 0` => `flags`
example bits_zero: `flags & 0` => unchanged

// Two negations cancel. Assumes that the overflow of `-MIN` is not relied on.
let double_minus = rule `-(-$x)` -> `$x` where value $x
example double_minus: `-(-n)` => `n`
example double_minus: `a - -n` => unchanged

// ---- Booleans ----

// A boolean is its own test.
let is_true = rule `$x == true` -> `$x` <+ rule `true == $x` -> `$x` <+ rule `$x != false` -> `$x`
example is_true: `if done == true { stop(); }` => `if done { stop(); }`
example is_true: `a == b` => unchanged

// Comparing with `false` is negation.
let is_false = rule `$x == false` -> `!$x` <+ rule `false == $x` -> `!$x` <+ rule `$x != true` -> `!$x`
example is_false: `(a && b) == false` => `!(a && b)`
example is_false: `a != b` => unchanged

// Two `!` cancel.
let double_not = rule `!!$x` -> `$x` where value $x
example double_not: `!!ready` => `ready`
example double_not: `!ready` => unchanged

// The negation of a constant is a constant.
let not_constant = rule `!true` -> `false` <+ rule `!false` -> `true`
example not_constant: `!true` => `false`
example not_constant: `!0` => unchanged

// `true` adds nothing to `&&`.
let and_true = rule `$x && true` -> `$x` <+ rule `true && $x` -> `$x`
example and_true: `ok && true` => `ok`
example and_true: `ok & true` => unchanged

// `false` adds nothing to `||`.
let or_false = rule `$x || false` -> `$x` <+ rule `false || $x` -> `$x`
example or_false: `false || ok` => `ok`
example or_false: `ok || true` => unchanged

// `false` decides an `&&`. A call is never dropped.
let and_false =
    rule `$x && false` -> `false` where pure $x, plain_condition $x
    <+ rule `false && $x` -> `false` where pure $x, plain_condition $x
example and_false: `ok && false` => `false`
example and_false: `launch() && false` => unchanged

// `true` decides an `||`. A call is never dropped.
let or_true = rule `$x || true` -> `true` where pure $x <+ rule `true || $x` -> `true` where pure $x
example or_true: `ok || true` => `true`
example or_true: `launch() || true` => unchanged

// Testing the same thing twice tells nothing new.
let same_twice = rule `$x && $x` -> `$x` where pure $x <+ rule `$x || $x` -> `$x` where pure $x
example same_twice: `a.ok && a.ok` => `a.ok`
example same_twice: `pop() && pop()` => unchanged

// `!=` says it directly. Assumes that `ne` is the negation of `eq`. `<` is left alone because of NaN.
let not_equal = rule `!($a == $b)` -> `$a != $b` <+ rule `!($a != $b)` -> `$a == $b`
example not_equal: `!(a == b)` => `a != b`
example not_equal: `!(a < b)` => unchanged

// The condition is already the answer.
let if_bool =
    rule `if $c { true } else { false }` -> `$c` where plain_condition $c
    <+ rule `if $c { false } else { true }` -> `!$c` where plain_condition $c
example if_bool: `let big = if n > 9 { true } else { false };` => `let big = n > 9;`
example if_bool: `let some = if let Some(_) = x { true } else { false };` => unchanged

// After `else` it needs braces, so this has a pass of its own.
let else_if_bool = rule `if $a $then else if $c { true } else { false }` -> `if $a $then else { $c }` where plain_condition $c
example else_if_bool: `if a { b } else if c { true } else { false }` => `if a { b } else { c }`
example else_if_bool: `if a { b } else if c { true } else { d }` => unchanged

// ---- All together ----

let simplify =
    fold_constants <+ times_one <+ over_one <+ plus_zero <+ minus_zero <+ times_zero <+ gather_sum <+ gather_product
    <+ shift_zero <+ bits_zero <+ double_minus
    <+ is_true <+ is_false <+ double_not <+ not_constant <+ and_true <+ or_false <+ and_false <+ or_true
    <+ same_twice <+ not_equal <+ if_bool

// Inside `fn ne`, `!(a == b)` must not become `a != b`.
let opt = everywhere else_if_bool ; fixpoint (outside (function_named (text "^(eq|ne)$")) (repeat simplify))
let main = opt

example main: `(x * (3 - 2) + 0) * (2 * 2)` => `x * 4`
example main: `if !(ready == false) && true { go(); }` => `if ready { go(); }`
example main: `fn ne(&self, other: &Self) -> bool { !(self == other) }` => unchanged
