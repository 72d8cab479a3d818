// Needs review: rules that are right for some types and break the build for others.
//
// Run it with `--types` or `--interactive`, or run it and then the compiler.

import "std:guards"

let slice = a_slice ; guess (not (described (text "Map|Set|Deque|List")))
let map =
    a_map
    ; guess (described (text "Map")
             <+ not (described (text "Set|Vec|vec!|\[")) ; (defines "contains_key" <+ not (defines "get")))

// `first` says what is meant. Assumes a slice or a `Vec`: a map or a `VecDeque` has no `first`.
let get_first =
    rule `$v.get(0)` -> `$v.first()` where slice $v
    ; may_call (reached_from "first") ; not (allowed "clippy::get_first clippy::style")
    ; not (nearest (is block) (has (match `$_.get(1)`)))
example get_first: `args.get(0)` => `args.first()`
example get_first: `args.get(1)` => unchanged
example get_first: `(args.get(0), args.get(1))` => unchanged
example get_first: `fn f(queue: VecDeque<u8>) { queue.get(0); }` => unchanged

// So does `last`, which cannot underflow. Assumes a slice or a `Vec`.
let get_last =
    rule `$v.get($v.len() - 1)` -> `$v.last()` where pure $v, slice $v
    ; may_call (reached_from "last") ; not (allowed "clippy::get_last_with_len clippy::complexity")
example get_last: `v.get(v.len() - 1)` => `v.last()`
example get_last: `v.get(w.len() - 1)` => unchanged

// The value is not wanted. Assumes a map: a set has `contains`, and a slice has neither.
let contains_key =
    rule `$m.get($k).is_some()` -> `$m.contains_key($k)`
        where not (is integer_literal <+ is range_expression) $k, map $m
    ; may_call (reached_from "contains_key") ; not (allowed "clippy::unnecessary_get_then_check clippy::suspicious")
example contains_key: `ages.get(name).is_some()` => `ages.contains_key(name)`
example contains_key: `ages.get(name).unwrap()` => unchanged
example contains_key: `fn f(seen: HashSet<u8>) { seen.get(&1).is_some(); }` => unchanged

// The length is known without counting. Assumes that the collection has `len`. In a test, the counting is the point.
let iter_count =
    rule `$v.iter().count()` -> `$v.len()` where a_collection $v, guess (not (call_of (text "^(get|first|last|Some)$"))) $v
    ; may_call (reached_from "len") ; not (allowed "clippy::iter_count clippy::complexity")
    ; not (inside test_code) ; not (parent (is binary_expression ; one (match `0`) <+ is token_tree ; text "\.len\(\)"))
example iter_count: `v.iter().count()` => `v.len()`
example iter_count: `v.iter().filter(p).count()` => unchanged
example iter_count: `assert_eq!(v.iter().count(), v.len());` => unchanged

// One call copies a slice. Assumes a slice or a `Vec`.
let to_vec =
    rule `$v.iter().cloned().collect::<Vec<_>>()` -> `$v.to_vec()` where slice $v
    ; may_call (reached_from "to_vec") ; not (allowed "clippy::iter_cloned_collect clippy::style")
example to_vec: `v.iter().cloned().collect::<Vec<_>>()` => `v.to_vec()`
example to_vec: `v.iter().cloned().collect::<HashSet<_>>()` => unchanged

// A field's test has an opposite too. Assumes an `Option`, not a wrapper that has only one of the two.
let field_is_some =
    (rule `!$o.is_some()` -> `$o.is_none()` where an_option $o <+ rule `!$o.is_none()` -> `$o.is_some()` where an_option $o)
    ; guess (not (defines "is_some is_none")) ; may_call (reached_from "is_some is_none")
    ; not (allowed "clippy::nonminimal_bool clippy::complexity")
example field_is_some: `!self.user.is_some()` => `self.user.is_none()`
example field_is_some: `!self.user.is_some_and(p)` => unchanged

// The panic then shows the error. Assumes that the error implements `Debug`, which a generic one need not.
let ok_expect =
    rule `$r.ok().expect($message)` -> `$r.expect($message)`
        where a_result $r, a_debug_value $r, not (declared_as (text ", [A-Z]>$")) $r
    ; may_call (reached_from "expect") ; not (allowed "clippy::ok_expect clippy::style")
example ok_expect: `open(p).ok().expect("no file")` => `open(p).expect("no file")`
example ok_expect: `open(p).err().expect("a file")` => unchanged
example ok_expect: `fn f<E>(r: Result<u8, E>) -> u8 { r.ok().expect("none") }` => unchanged

// It reads as a question. Assumes an `Option`.
let is_some_and =
    rule `$o.map_or(false, $p)` -> `$o.is_some_and($p)`
        where an_option $o, guess (not (described (text "^Result|^Ok\(") <+ text "\.parse(::<.*>)?\(\)$")) $o
    ; supports "1.70" ; may_call (reached_from "is_some_and") ; not (allowed "clippy::unnecessary_map_or clippy::style")
example is_some_and: `n.map_or(false, |n| n > 1)` => `n.is_some_and(|n| n > 1)`
example is_some_and: `n.map_or(true, |n| n > 1)` => unchanged
example is_some_and: `s.parse::<u8>().map_or(false, odd)` => unchanged
example is_some_and: `#![clippy::msrv = "1.65"] fn f() { n.map_or(false, odd); }` => unchanged

// `+=` reads the place last, and holds it while it works. So the operand must not be able to reach it.
let compound =
    pure ; a_number
    ; guess (declared_as (is primitive_type) <+ initialized literal
             <+ not generic ; not (package_text "\b(Add|Sub|Mul)(<.*>)? for"))
def apart_from place = not (has place) ; (pure <+ parent (one (place ; binder id)))

// The place is written once. Assumes that its type has the compound operator.
let compound_assignment =
    (rule `$a = $a + $b` -> `$a += $b` where compound $a, apart_from (match `$a`) $b
     <+ rule `$a = $a - $b` -> `$a -= $b` where compound $a, apart_from (match `$a`) $b
     <+ rule `$a = $a * $b` -> `$a *= $b` where compound $a, apart_from (match `$a`) $b)
    ; may_call (reached_from "add_assign sub_assign mul_assign") ; not (allowed "clippy::assign_op_pattern clippy::style")
example compound_assignment: `total = total + n;` => `total += n;`
example compound_assignment: `let mut total = 0; total = total + f();` => `let mut total = 0; total += f();`
example compound_assignment: `v[next()] = v[next()] + 1;` => unchanged
example compound_assignment: `fn f<N: Add>(mut a: N, b: N) { a = a + b; }` => unchanged
example compound_assignment: `self.n = self.n + self.bump();` => unchanged

// This is what `?` does. Assumes that the error type can still be inferred, which in a closure it seldom can.
let match_question_mark =
    rule `match $r { Ok($v) => $v, Err($e) => return Err($e) }` -> `$r?`
        where is identifier $v, is identifier $e, not untyped $r, an_owned_result $r
    ; nearest (is function_item <+ is closure_expression <+ is async_block) (is function_item)
    ; not (inside constant) ; not commented ; not (parent (parent (match `Ok($_)`)))
    ; not (allowed "clippy::question_mark clippy::style")
example match_question_mark: `let n = match read() { Ok(n) => n, Err(e) => return Err(e) };` => `let n = read()?;`
example match_question_mark: `let n = match read() { Ok(n) => n, Err(e) => return Err(wrap(e)) };` => unchanged
example match_question_mark: `let f = || { match read() { Ok(n) => n, Err(e) => return Err(e) }; Ok(()) };` => unchanged

// The variable adds nothing. Assumes that no temporary in the value borrows a local, as a lock's guard would.
// rewrite: allow syntax-error
let let_and_return =
    rule `{ $before...; let $x = $value; $x }` -> `{ $before...; $value }`
        where is identifier $x, not takes_guard $value, not (parent (allowed "clippy::let_and_return clippy::style")) $x
    ; not in_macro_syntax
example let_and_return: `fn f() -> u8 { go(); let n = g(); n }` => `fn f() -> u8 { go(); g() }`
example let_and_return: `fn f() -> u8 { let n: u8 = g(); n }` => unchanged
example let_and_return: `fn f() -> u8 { let cell = make(); let n = *cell.borrow(); n }` => unchanged

let defines_what_it_introduces =
    function_named (text "^(first|last|contains_key|len|to_vec|is_some|is_none|is_some_and|(add|sub|mul)_assign)$")

let review =
    generated
    <+ outside defines_what_it_introduces
        (get_first <+ get_last <+ contains_key <+ iter_count <+ to_vec <+ field_is_some <+ ok_expect <+ is_some_and
         <+ compound_assignment <+ match_question_mark <+ let_and_return)
let main = review

example main: `fn add_assign(&mut self, n: u8) { *self = *self + n; }` => unchanged
