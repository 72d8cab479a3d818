// Folds constants and simplifies arithmetic and boolean expressions, to a normal form.
//
// Unless a rule says more, it assumes that an operator next to a number or to `true` or `false` is the
// built-in one, and that its other operand is a value, not a reference. `--types` checks both.

import "std:guards"

// `&a * 1` makes an owned value, so it is not `&a`. Neither is `r * 1` the same as `r`, if that is a reference.
let value = not (is reference_expression) ; guess (not reference)

// An operand that is a number, unless the text shows that it is none. `overloaded` finds an `impl` of the operator.
let plain_number = is integer_literal <+ declared_as (is primitive_type) <+ initialized (is integer_literal)
let unit = text "Duration|\bfrom_(secs|millis|micros|nanos)\(|\belapsed\(\)$"
def number overloaded =
    value ; not open_ended ; an_integer ; guess (plain_number <+ not (unit <+ described unit) ; not (in_file overloaded))

// ---- Constants ----

// Arithmetic that says how a number comes about: `5 * 60 * 60`, `0xFF - 1`, `2 * 3 * PAGE`.
let arithmetic = match `$_ + $_` <+ match `$_ - $_` <+ match `$_ * $_` <+ match `$_ / $_` <+ match `$_ % $_`
let large_factor = (match `$_ * $_` <+ match `$_ / $_` <+ match `$_ % $_`) ; one (is integer_literal ; text "^\d\d")
def quantity =
    is integer_literal ; text "^0[xob]|^\d{3}|_\d" <+ is identifier ; text "^[A-Z][A-Z_0-9]+$" <+ large_factor
    <+ arithmetic ; one quantity
def whole s = parent (arithmetic ; test (whole s)) <+ not (parent arithmetic) ; s

// Even small numbers do in a constant, a size, an index, a table or a test.
let telling_place =
    inside (constant <+ test_code <+ is index_expression <+ is array_expression <+ is range_expression <+ foreign_macro
            <+ is macro_invocation ; text "^(vec|(debug_)?assert_(eq|ne))!")
    <+ whole (parent (is match_arm))
let spells_quantity = original (whole (quantity <+ text "//|/\*") <+ telling_place)

// Small sums and products are worked out. Those that spell a quantity stay.
// rewrite: allow syntax-error
let fold_constants = fold ; not spells_quantity
example fold_constants: `2 * 3 + 4` => `10`
example fold_constants: `2 * 8 * 3` => `48`
example fold_constants: `1 / 0` => unchanged
example fold_constants: `200u8 + 100` => unchanged
example fold_constants: `2 * 7 * 24` => unchanged
example fold_constants: `0x20 + 1` => unchanged
example fold_constants: `2 * 3 * PAGE` => unchanged
example fold_constants: `const HEADER: usize = 1 + 2 + 2;` => unchanged
example fold_constants: `block[x + 8 * 7]` => unchanged
example fold_constants: `assert_eq!(polls, 1 + 2);` => unchanged
example fold_constants: `4 /* tag */ + 2 /* size */` => unchanged

// The result fits every integer type.
let small = text "^\d\d?([iu]\w+)?$"

// Two constants added in turn are one. Assumes that addition is associative, as it is for integers.
let gather_sum =
    rule x + a + b -> x + (a + b) where is integer_literal a, is integer_literal b, number (text "\bAdd(<.*>)? for") x
    ; rule x + sum -> x + n where n = fold sum, small n
    ; not spells_quantity
example gather_sum: `n + 1 + 2` => `n + 3`
example gather_sum: `n + m + 2` => unchanged
example gather_sum: `n + 64 + 64` => unchanged

// Two constant factors in turn are one. Assumes that multiplication is associative.
let gather_product =
    rule x * a * b -> x * (a * b) where is integer_literal a, is integer_literal b, number (text "\bMul(<.*>)? for") x
    ; rule x * product -> x * n where n = fold product, small n
    ; not spells_quantity
example gather_product: `n * 2 * 4` => `n * 8`
example gather_product: `n / 2 * 4` => unchanged
example gather_product: `hours * 60 * 60` => unchanged

// ---- Arithmetic ----

// Parentheses that go with the operator may have told a sum from the shift round it.
let shift = match `$_ << $_` <+ match `$_ >> $_`
let unwanted_identity =
    stays_a_copy ; not (is binary_expression ; parent shift) ; not (allowed "clippy::identity_op clippy::complexity")

// The first of a row, such as `v[i + 0], v[i + 1]`, is written to line up with the rest.
def beside s = nearest (is block <+ is source_file) (has s)
def times n = match `$x * $k` where n $k, not literal $x <+ match `$k * $x` where n $k, not literal $x
let in_row_of_sums =
    parent (is index_expression) ; beside (match `$_[$_ + 1]`) <+ parent (not arithmetic ; one (match `$_ + 1`))
    <+ beside (match `$_ + 1`) ; beside (match `$_ + 2`) ; beside (match `$_ + 3`)
let in_row_of_products = beside (times (match `2`)) ; beside (times (match `3`))
let in_row_of_shifts = beside (match `$_ << $n` where not (match `0`) $n <+ match `$_ >> $n` where not (match `0`) $n)

let in_one_unit = original (match `1 * $unit` where (shift <+ quantity <+ is integer_literal ; text "^\d\d") $unit)

// Multiplying by one does nothing.
let times_one =
    (rule x * 1 -> x where number (text "\bMul(<.*>)? for") x <+ rule 1 * x -> x where number (text "\bMul(<.*>)? for") x)
    ; unwanted_identity ; not in_row_of_products ; not in_one_unit
example times_one: `(a + b) * 1` => `a + b`
example times_one: `1 * n` => `n`
example times_one: `&big * 1` => unchanged
example times_one: `v.iter().map(|n| n * 1)` => unchanged
example times_one: `1 * 60 * 60` => unchanged
example times_one: `1 * (1 << 20)` => unchanged
example times_one: `(n + 1) * 1 << p` => unchanged
example times_one: `[1 * step, 2 * step, 3 * step]` => unchanged
example times_one: `impl Mul<Meter> for u8 {} fn f() -> Length { 1 * Meter }` => unchanged
example times_one: `#[allow(clippy::identity_op)] fn f() -> u8 { n * 1 }` => unchanged

// Dividing by one does nothing.
let over_one = rule x / 1 -> x where number (text "\bDiv(<.*>)? for") x ; unwanted_identity
example over_one: `n / 1` => `n`
example over_one: `1 / n` => unchanged

// Adding zero does nothing.
let plus_zero =
    (rule x + 0 -> x where number (text "\bAdd(<.*>)? for") x <+ rule 0 + x -> x where number (text "\bAdd(<.*>)? for") x)
    ; unwanted_identity ; not in_row_of_sums
example plus_zero: `v[i + 0]` => `v[i]`
example plus_zero: `0 + n` => `n`
example plus_zero: `x + 0.0` => unchanged
example plus_zero: `rgb(v[i + 0], v[i + 1], v[i + 2])` => unchanged
example plus_zero: `bump(&mut (n + 0))` => unchanged
example plus_zero: `for (k, n) in map.iter() { v.push(n + 0); }` => unchanged
example plus_zero: `for &n in v.iter() { w.push(n + 0); }` => `for &n in v.iter() { w.push(n); }`
example plus_zero: `fn f(n: &u8) -> u8 { n + 0 }` => unchanged

// Subtracting zero does nothing.
let minus_zero = rule x - 0 -> x where number (text "\bSub(<.*>)? for") x ; unwanted_identity
example minus_zero: `n - 0` => `n`
example minus_zero: `0 - n` => unchanged

// A bare `0` is an `i32`, unless the code round it says otherwise.
let default_integer = is identifier ; text "^[a-z]" ; not (binder id) <+ declared_as (text "^i32$")
let type_is_settled = parent (is index_expression <+ match `let $_: $_ = $_;` <+ is block ; parent (is function_item))
let erasable = inert ; number (text "\bMul(<.*>)? for")

// Anything times zero is zero. Nothing is dropped that may panic, or that may be all that gives the number its type.
let times_zero =
    (rule x * 0 -> 0 where erasable x <+ rule 0 * x -> 0 where erasable x)
    ; (type_is_settled <+ original (one default_integer))
    ; not in_row_of_products ; not (allowed "clippy::erasing_op clippy::correctness")
example times_zero: `n * 0` => `0`
example times_zero: `next_id() * 0` => unchanged
example times_zero: `v[i] * 0` => unchanged
example times_zero: `let wide: u64 = 9; let mask = !(wide * 0);` => unchanged
example times_zero: `fn f(step: Duration) -> Duration { step * 0 }` => unchanged

// Shifting by nothing does nothing. `1 << 0` stays, since it is usually the first of a row of flags.
let shift_zero =
    (rule `$x << 0` -> `$x` where not literal $x, number (text "\bShl(<.*>)? for") $x
     <+ rule `$x >> 0` -> `$x` where not literal $x, number (text "\bShr(<.*>)? for") $x)
    ; unwanted_identity ; not in_row_of_shifts
example shift_zero: `bits >> 0` => `bits`
example shift_zero: `1 << 0` => unchanged
example shift_zero: `[bits >> 8, bits >> 0]` => unchanged

// No bit is set or flipped by zero.
let bits_zero =
    (rule `$x | 0` -> `$x` where number (text "\bBitOr(<.*>)? for") $x
     <+ rule `$x ^ 0` -> `$x` where number (text "\bBitXor(<.*>)? for") $x)
    ; unwanted_identity
example bits_zero: `flags | 0` => `flags`
example bits_zero: `flags & 0` => unchanged

// Two negations cancel. Assumes that the overflow of `-MIN` is not relied on, unless that value is in sight.
let double_minus =
    rule `-(-$x)` -> `$x`
        where value $x, not (text "MIN" <+ described (text "MIN")) $x, a_number $x
    ; stays_a_copy ; guess (not (in_file (text "\bNeg for"))) ; not (allowed "double_negations")
example double_minus: `-(-n)` => `n`
example double_minus: `a - -n` => unchanged
example double_minus: `-(-i8::MIN)` => unchanged

// ---- Booleans ----

let unwanted_comparison = stays_a_copy ; not (allowed "clippy::bool_comparison clippy::complexity")

// A boolean is its own test.
let is_true =
    (rule `$x == true` -> `$x` where boolean $x <+ rule `true == $x` -> `$x` where boolean $x
     <+ rule `$x != false` -> `$x` where boolean $x)
    ; unwanted_comparison
example is_true: `if done == true { stop(); }` => `if done { stop(); }`
example is_true: `a == b` => unchanged
example is_true: `doc["on"] == true` => unchanged
example is_true: `let on = s.parse().unwrap(); show(on == true);` => unchanged

// Comparing with `false` is negation.
let is_false =
    (rule `$x == false` -> `$y` where boolean $x, $y = negated $x <+ rule `false == $x` -> `$y` where boolean $x, $y = negated $x
     <+ rule `$x != true` -> `$y` where boolean $x, $y = negated $x)
    ; unwanted_comparison
example is_false: `(a && b) == false` => `!(a && b)`
example is_false: `user.is_some() == false` => `user.is_none()`
example is_false: `a != b` => unchanged
example is_false: `(a < b) == false` => unchanged

// A condition and an operand of `&&` or `||` drop their temporaries at once. What takes their place may not.
let same_drops = not takes_guard <+ parent (is if_expression <+ is while_expression <+ match `let $_ = $_;`)
let unwanted_logic = stays_a_copy ; same_drops ; not (allowed "clippy::nonminimal_bool clippy::complexity")

// Two `!` cancel.
let double_not =
    rule `!!$x` -> `$x` where value $x, (a_bool <+ an_integer) $x ; unwanted_logic ; guess (not (in_file (text "\bNot for")))
example double_not: `!!ready` => `ready`
example double_not: `!ready` => unchanged
example double_not: `fn f(ready: &bool) -> bool { !!ready }` => unchanged

// The negation of a constant is a constant.
let not_constant = (rule `!true` -> `false` <+ rule `!false` -> `true`) ; unwanted_logic
example not_constant: `!true` => `false`
example not_constant: `!0` => unchanged

// `true` adds nothing to `&&`.
let and_true =
    (rule `$x && true` -> `$x` where not open_ended $x <+ rule `true && $x` -> `$x` where not open_ended $x) ; unwanted_logic
example and_true: `ok && true` => `ok`
example and_true: `ok & true` => unchanged
example and_true: `run(*m.lock() && true)` => unchanged

// `false` adds nothing to `||`.
let or_false =
    (rule `$x || false` -> `$x` where not open_ended $x <+ rule `false || $x` -> `$x` where not open_ended $x) ; unwanted_logic
example or_false: `false || ok` => `ok`
example or_false: `ok || true` => unchanged

let unwanted_operand = unwanted_logic ; not (allowed "clippy::overly_complex_bool_expr clippy::correctness")

// `false` decides an `&&`. A call is never dropped, nor anything that might have panicked.
let and_false =
    (rule `$x && false` -> `false` where inert $x, plain_condition $x
     <+ rule `false && $x` -> `false` where pure $x, plain_condition $x)
    ; unwanted_operand
example and_false: `ok && false` => `false`
example and_false: `launch() && false` => unchanged
example and_false: `v[i] > 0 && false` => unchanged

// `true` decides an `||`. The same is kept.
let or_true = (rule `$x || true` -> `true` where inert $x <+ rule `true || $x` -> `true` where pure $x) ; unwanted_operand
example or_true: `ok || true` => `true`
example or_true: `launch() || true` => unchanged

// Testing the same thing twice tells nothing new.
let same_twice =
    (rule `$x && $x` -> `$x` where pure $x <+ rule `$x || $x` -> `$x` where pure $x)
    ; unwanted_logic ; not (allowed "clippy::eq_op clippy::correctness")
example same_twice: `a.ok && a.ok` => `a.ok`
example same_twice: `pop() && pop()` => unchanged

// `!=` says it directly, unless the package has a `ne` of its own, or the place is a test of the operators.
// `<` is left alone because of NaN.
let not_equal =
    (rule `!($a == $b)` -> `$a != $b` <+ rule `!($a != $b)` -> `$a == $b`)
    ; unwanted_logic ; not (defines "ne") ; not (parent (is token_tree) ; inside test_code)
example not_equal: `!(a == b)` => `a != b`
example not_equal: `!(a < b)` => unchanged
example not_equal: `#[test] fn t() { assert!(!(a == b)); }` => unchanged

let unwanted_if = not commented ; not (allowed "clippy::needless_bool clippy::complexity")

// The condition is already the answer.
let if_bool =
    (rule `if $c { true } else { false }` -> `$c` where plain_condition $c, not open_ended $c
     <+ rule `if $c { false } else { true }` -> `$d` where plain_condition $c, not open_ended $c, $d = negated $c)
    ; not (parent (is else_clause)) ; stays_a_copy ; same_drops ; unwanted_if
example if_bool: `let big = if n > 9 { true } else { false };` => `let big = n > 9;`
example if_bool: `let some = if let Some(_) = x { true } else { false };` => unchanged
example if_bool: `if cell.borrow().ok { true } else { false }` => unchanged
example if_bool: `if n > 9 { /* too big to keep */ true } else { false }` => unchanged

// After `else` it needs braces, so this has a pass of its own.
let else_if_bool =
    rule `if $a $then else if $c { true } else { false }` -> `if $a $then else { $c }`
        where plain_condition $c, not takes_guard $c
    ; unwanted_if
example else_if_bool: `if a { b } else if c { true } else { false }` => `if a { b } else { c }`
example else_if_bool: `if a { b } else if c { true } else { d }` => unchanged

// ---- All together ----

let simplify =
    fold_constants <+ times_one <+ over_one <+ plus_zero <+ minus_zero <+ times_zero <+ gather_sum <+ gather_product
    <+ shift_zero <+ bits_zero <+ double_minus
    <+ is_true <+ is_false <+ double_not <+ not_constant <+ and_true <+ or_false <+ and_false <+ or_true
    <+ same_twice <+ not_equal <+ if_bool

let opt = generated <+ everywhere else_if_bool ; fixpoint (everywhere (repeat simplify))
let main = opt

example main: `(x * (3 - 2) + 0) * (2 * 2)` => `x * 4`
example main: `if !(ready == false) && true { go(); }` => `if ready { go(); }`
example main: `fn ne(&self, other: &Self) -> bool { !(self == other) }` => unchanged
example main: `fn ne(&self, other: &Self) -> bool { (self == other) == false }` => `fn ne(&self, other: &Self) -> bool { !(self == other) }`
