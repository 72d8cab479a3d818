// Tidies uses of iterators, `Option`, `Result`, strings and collections.
//
// Each rule assumes that the methods it names are the standard library's, unless the text shows otherwise.
// `--types` checks that. Rules that need more luck are in `std:review`.

import "std:guards"

// The names of the prelude go by their spelling, since `using` would doubt them under any glob of another crate.
// A file that imports the variants of an enum, or has another `String` or `Vec`, may mean something else by them.
let usual_variants = not (in_file (text "\buse [^;]*\b[A-Z]\w*::(\*|(\{[^;]*)?\b(Some|None|Ok|Err|String|Vec)\b)"))
let usual_types =
    usual_variants ; not (defines "String Vec Default")
    ; not (in_file (text "\buse [^;]*\bString\b" ; not (text "string::(\{[^;]*)?String\b")))

// ---- Collections and strings ----

// An iterator has `len` but no stable `is_empty`, a file's metadata has none at all, and `self` may lack one too.
// So the receiver must not be named like one of those, or come from a method that may give one.
let lacks_is_empty =
    text "(^|[._])(it|iter|iterator|range|meta)$|[mM]etadata|Iter"
    <+ call_of (text "(^|_)iter(_|$)|^(bytes|drain|keys|values|args|chunks\w*|windows)$" <+ adapter)
let collection =
    not (is range_expression <+ described (lacks_is_empty <+ is range_expression))
    ; (match `$_.$m($...)` where text "^(as_|to_|trim|borrow|unwrap|expect|get)" $m ; not (text "[mM]etadata")
       <+ not (match `$_.$_($...)` <+ match `self` <+ lacks_is_empty))

// In code that is generic over iterators, anything with a length may be one.
let about_iterators =
    test ((is impl_item <+ is function_item) ; one (not (is declaration_list <+ is block) ; text "Iterator|Producer"))

// A variable that is declared as one of the standard collections needs no more guessing.
let plain_collection =
    described (text "^&?('\w+ |mut )*((vec!)?\[(?s:.*)\]|str|(String|Vec|VecDeque|(Hash|BTree)(Map|Set))(<.*>|::new\(\))?)$")
let len_alone = lacks_pair (text "^(pub\S* )?(const )?fn len\(") (text "fn is_empty\(&self\)")
let sized = a_collection ; guess (plain_collection <+ collection ; not (inside about_iterators) ; not len_alone)

// A comparison with `is_empty` is a test of it.
let unwanted_length =
    may_call (reached_from "is_empty") ; not (allowed "clippy::len_zero clippy::style")
    ; not (parent (match `!$_` <+ (match `$_ == $_` <+ match `$_ != $_` <+ is token_tree) ; text "is_empty"))

def emptiness receiver =
    (rule `$v.len() == 0` -> `$v.is_empty()` where receiver $v
     <+ rule `0 == $v.len()` -> `$v.is_empty()` where receiver $v
     <+ rule `$v.len() < 1` -> `$v.is_empty()` where receiver $v)
    ; unwanted_length

def fullness receiver =
    (rule `$v.len() != 0` -> `!$v.is_empty()` where receiver $v
     <+ rule `$v.len() > 0` -> `!$v.is_empty()` where receiver $v
     <+ rule `$v.len() >= 1` -> `!$v.is_empty()` where receiver $v)
    ; unwanted_length

// `is_empty` says what is meant. Assumes that whatever has `len` has `is_empty`.
let len_zero = emptiness sized
example len_zero: `queue.len() == 0` => `queue.is_empty()`
example len_zero: `queue.len() == 1` => unchanged
example len_zero: `self.iter.len() == 0` => unchanged
example len_zero: `image.pixels().len() == 0` => unchanged
example len_zero: `env::args().len() == 0` => unchanged
example len_zero: `let rest = [1, 2].iter(); rest.len() == 0` => unchanged
example len_zero: `fs::metadata(p).unwrap().len() == 0` => unchanged
example len_zero: `impl Pair { fn len(&self) -> usize { 2 } } fn f(p: Pair) -> bool { p.len() == 0 }` => unchanged
example len_zero: `assert_eq!(bag.is_empty(), bag.len() == 0);` => unchanged
example len_zero: `#[allow(clippy::len_zero)] fn f(v: &[u8]) -> bool { v.len() == 0 }` => unchanged

// The same for a collection that has something in it. Assumes the same.
let len_nonzero = fullness sized
example len_nonzero: `while stack.len() > 0 {}` => `while !stack.is_empty() {}`
example len_nonzero: `stack.len() > 1` => unchanged
example len_nonzero: `!(stack.len() > 0)` => unchanged

// `clear` says what is meant. Assumes that whatever has `truncate` has `clear`.
let truncate_zero =
    rule `$v.truncate(0);` -> `$v.clear();` where a_collection $v, guess (plain_collection <+ not (defines "truncate")) $v
    ; may_call (reached_from "clear")
example truncate_zero: `buffer.truncate(0);` => `buffer.clear();`
example truncate_zero: `file.truncate(0)?;` => unchanged
example truncate_zero: `impl Log { fn truncate(&self, n: u8) {} } fn f(log: Log) { log.truncate(0); }` => unchanged

// Text, unless the package has such methods of its own.
def text_with own = a_string ; guess (plain_collection <+ not own)

// `starts_with` takes a character. Assumes a `str`.
let first_char =
    rule `$s.chars().next() == Some($c)` -> `$s.starts_with($c)` where is char_literal $c, text_with (defines "chars") $s
    ; may_call (reached_from "starts_with") ; not (allowed "clippy::chars_next_cmp clippy::style")
example first_char: `line.chars().next() == Some('#')` => `line.starts_with('#')`
example first_char: `line.chars().next() == None` => unchanged

// So does `ends_with`. Assumes a `str`.
let last_char =
    rule `$s.chars().last() == Some($c)` -> `$s.ends_with($c)` where is char_literal $c, text_with (defines "chars") $s
    ; may_call (reached_from "ends_with") ; not (allowed "clippy::chars_last_cmp clippy::style")
example last_char: `path.chars().last() == Some('/')` => `path.ends_with('/')`
example last_char: `path.chars().last() == other` => unchanged

// `split_whitespace` already ignores the ends. Assumes a `str`.
let trim_split =
    rule `$s.trim().split_whitespace()` -> `$s.split_whitespace()` where text_with (defines "trim split_whitespace") $s
    ; not (allowed "clippy::trim_split_whitespace clippy::style")
example trim_split: `line.trim().split_whitespace()` => `line.split_whitespace()`
example trim_split: `line.trim().split(' ')` => unchanged
example trim_split: `impl Line { fn trim(&self) {} } fn f(line: Line) { line.trim().split_whitespace(); }` => unchanged

// ---- Iterators ----
// These need a receiver that is visibly an iterator. A variable might not be `mut`, or be an `Option`.

let chain = iterator ; an_iterator

// Clippy has better forms yet for these sources, if they turn out to be slices or strings.
let direct = match `$_.iter()` <+ match `$_.iter_mut()` <+ match `$_.bytes()`
let of_array = match `$v.iter()` where (is index_expression <+ is array_expression <+ described (text "^\[")) $v

// `find` stops at the first match too.
let filter_next =
    rule `$i.filter($p).next()` -> `$i.find($p)` where chain $i
    ; may_call (reached_from "find") ; not (allowed "clippy::filter_next clippy::complexity")
example filter_next: `v.iter().filter(|x| x.ok).next()` => `v.iter().find(|x| x.ok)`
example filter_next: `it.filter(p).next()` => unchanged

// And `find_map` at the first `Some`.
let filter_map_next =
    rule `$i.filter_map($f).next()` -> `$i.find_map($f)` where chain $i
    ; supports "1.30" ; may_call (reached_from "find_map") ; not (allowed "clippy::filter_map_next clippy::pedantic")
example filter_map_next: `s.lines().filter_map(parse).next()` => `s.lines().find_map(parse)`
example filter_map_next: `s.lines().filter_map(parse).last()` => unchanged

// Another adapter is another type, so it must not be one that the code spells out.
let type_is_free = not (in_file (text "\b(Map|FlatMap|FilterMap|Flatten)<"))

// One adapter does both.
let map_flatten =
    rule `$i.map($f).flatten()` -> `$i.flat_map($f)` where chain $i
    ; type_is_free ; may_call (reached_from "flat_map") ; not (allowed "clippy::map_flatten clippy::complexity")
example map_flatten: `v.iter().map(parts).flatten()` => `v.iter().flat_map(parts)`
example map_flatten: `option.map(parse).flatten()` => unchanged
example map_flatten: `fn all(v: &[Row]) -> Flatten<Map<Iter<Row>, Parts>> { v.iter().map(parts).flatten() }` => unchanged

// `nth` skips and takes in one step.
let skip_next =
    (rule `$i.skip(0).next()` -> `$i.next()` where chain $i, not of_array $i
     <+ rule `$i.skip($n).next()` -> `$i.nth($n)` where chain $i, not direct $i)
    ; may_call (reached_from "nth") ; not (allowed "clippy::iter_skip_next clippy::style")
example skip_next: `s.chars().skip(2).next()` => `s.chars().nth(2)`
example skip_next: `args.skip(1).next()` => unchanged
example skip_next: `v.iter().skip(2).next()` => unchanged

// The zeroth is the next.
let nth_zero =
    rule `$i.nth(0)` -> `$i.next()` where chain $i, not (of_array <+ match `$_.skip($_)` <+ match `$_.filter($_)`) $i
    ; may_call (reached_from "next") ; not (allowed "clippy::iter_nth_zero clippy::style")
example nth_zero: `s.chars().nth(0)` => `s.chars().next()`
example nth_zero: `v[1..].iter().nth(0)` => unchanged
example nth_zero: `s.chars().nth(1)` => unchanged
example nth_zero: `fn next(&mut self) -> Option<char> { self.head() } fn head(&self) -> Option<char> { self.chars().nth(0) }` => unchanged

// A double-ended iterator can be asked from the back.
let rev_next =
    rule `$i.rev().next()` -> `$i.next_back()` where chain $i
    ; may_call (reached_from "next_back") ; not (allowed "clippy::manual_next_back clippy::style")
example rev_next: `s.chars().rev().next()` => `s.chars().next_back()`
example rev_next: `it.rev().next()` => unchanged

// And searched from the back.
let rev_find = rule `$i.rev().find($p)` -> `$i.rfind($p)` where chain $i ; supports "1.27" ; may_call (reached_from "rfind")
example rev_find: `v.iter().rev().find(p)` => `v.iter().rfind(p)`
example rev_find: `v.iter().rev().position(p)` => unchanged

// The position is not wanted, only whether there is one. A search for a value is rather `contains`.
let position_is_some =
    rule `$i.position($p).is_some()` -> `$i.any($p)` where chain $i
    ; not (match `$_.iter().any(|$_| $_ == $_)`)
    ; may_call (reached_from "any") ; not (allowed "clippy::search_is_some clippy::nursery")
example position_is_some: `v.iter().position(p).is_some()` => `v.iter().any(p)`
example position_is_some: `v.iter().position(p).unwrap()` => unchanged
example position_is_some: `v.iter().position(|x| *x == 1).is_some()` => unchanged

// Counting needs no vector. What a `map` makes would then be dropped one by one, and not all at the end.
let collect_len =
    rule `$i.collect::<Vec<_>>().len()` -> `$i.count()`
        where chain $i, not (direct <+ call_of (text "^(into_iter|cloned|copied)$") <+ has (call_of (text "map$"))) $i
    ; may_call (reached_from "count") ; not (allowed "clippy::needless_collect clippy::nursery")
example collect_len: `s.lines().collect::<Vec<_>>().len()` => `s.lines().count()`
example collect_len: `s.lines().collect::<HashSet<_>>().len()` => unchanged
example collect_len: `v.iter().map(acquire).collect::<Vec<_>>().len()` => unchanged

// Mapping by the identity and flattening is flattening.
let flatten_identity =
    (rule `$i.flat_map(|$x| $x)` -> `$i.flatten()` where is identifier $x, chain $i
     ; not (allowed "clippy::flat_map_identity clippy::complexity")
     <+ rule `$i.filter_map(|$x| $x)` -> `$i.flatten()` where is identifier $x, chain $i
     ; not (allowed "clippy::filter_map_identity clippy::complexity"))
    ; supports "1.29" ; type_is_free ; may_call (reached_from "flatten")
example flatten_identity: `v.into_iter().filter_map(|x| x)` => `v.into_iter().flatten()`
example flatten_identity: `v.into_iter().filter_map(|x| y)` => unchanged

// Mapping by the identity does nothing.
let map_identity =
    rule `$i.map(|$x| $x)` -> `$i` where is identifier $x, chain $i
    ; type_is_free ; not (direct ; followed_by (text "^(count|nth)$")) ; not (allowed "clippy::map_identity clippy::complexity")
example map_identity: `s.chars().map(|x| x).count()` => `s.chars().count()`
example map_identity: `v.iter().map(|&x| x).count()` => unchanged

let collected_in_vector =
    followed_by (text "^collect$") ; parent (text "Vec<" <+ parent (text "^let [^=]*Vec<" <+ parent (text "^[^{]*-> Vec<")))

// `copied` says it. Assumes that `iter` gives references. A whole slice is rather copied with `to_vec`.
let map_copy =
    (rule `$v.iter().map(|&$x| $x)` -> `$v.iter().copied()` where is identifier $x, a_collection $v
     <+ rule `$v.iter().map(|$x| *$x)` -> `$v.iter().copied()` where is identifier $x, a_collection $v)
    ; supports "1.36" ; type_is_free ; not (allowed "clippy::map_clone clippy::style")
    ; not collected_in_vector
example map_copy: `v.iter().map(|&x| x)` => `v.iter().copied()`
example map_copy: `v.iter().map(|x| *x + 1)` => unchanged
example map_copy: `let w: Vec<u8> = v.iter().map(|&x| x).collect();` => unchanged
example map_copy: `#[clippy::msrv = "1.31"] fn f() { v.iter().map(|&x| x); }` => unchanged

// "None fails" is "all pass". Assumes that the test is a `bool`, which a bare name often is not.
let not_any_not =
    rule `!$i.any(|$x| !$test)` -> `$i.all(|$x| $test)` where not (is identifier) $test, chain $i, a_bool $test
    ; may_call (reached_from "all")
example not_any_not: `!v.iter().any(|x| !x.ok)` => `v.iter().all(|x| x.ok)`
example not_any_not: `!v.iter().any(|x| !x)` => unchanged

// ---- Option and Result ----

// `self` and fields are often of a crate's own wrapper type, which has only one test of a pair.
let outsider = not (match `self` <+ is field_expression)

let unwanted_negation = not (allowed "clippy::nonminimal_bool clippy::complexity")

// Each test has an opposite.
let not_is_some =
    (rule `!$o.is_some()` -> `$o.is_none()` where guess outsider $o, an_option $o
     <+ rule `!$o.is_none()` -> `$o.is_some()` where guess outsider $o, an_option $o)
    ; guess (not (defines "is_some is_none")) ; may_call (reached_from "is_some is_none") ; unwanted_negation
example not_is_some: `!user.is_some()` => `user.is_none()`
example not_is_some: `!engine.cache.is_some()` => unchanged

// Likewise for a `Result`. Assumes that whatever has `is_ok` has `is_err`.
let not_is_ok =
    (rule `!$r.is_ok()` -> `$r.is_err()` where guess outsider $r, a_result $r
     <+ rule `!$r.is_err()` -> `$r.is_ok()` where guess outsider $r, a_result $r)
    ; guess (not (defines "is_ok is_err")) ; may_call (reached_from "is_ok is_err") ; unwanted_negation
example not_is_ok: `!parse(s).is_ok()` => `parse(s).is_err()`
example not_is_ok: `parse(s).is_ok()` => unchanged
example not_is_ok: `impl Status { fn is_ok(&self) -> bool { true } } fn bad(s: Status) -> bool { !s.is_ok() }` => unchanged

// Holding a value for a longer or a shorter time may show.
let drop_matters = takes_guard <+ guard_variable <+ not pure ; watches_drops

// The `Result` can be asked directly. A variable is then no longer dropped there.
let ok_is_some =
    (rule `$r.ok().is_some()` -> `$r.is_ok()` where not guard_variable $r, a_result $r
     <+ rule `$r.ok().is_none()` -> `$r.is_err()` where not guard_variable $r, a_result $r)
    ; not watches_drops ; guess (not (defines "ok")) ; may_call (reached_from "is_ok is_err")
example ok_is_some: `open(p).ok().is_none()` => `open(p).is_err()`
example ok_is_some: `open(p).err().is_none()` => unchanged
example ok_is_some: `let held = m.try_lock(); held.ok().is_some()` => unchanged

// One call does both. The default is then computed first, so only a number or a character is moved.
// With `true` or `false`, clippy wants yet another method.
let map_unwrap_or =
    rule `$o.map($f).unwrap_or($d)` -> `$o.map_or($d, $f)`
        where (is integer_literal <+ is float_literal <+ is char_literal) $d, (an_option <+ a_result) $o
    ; supports "1.41" ; guess (not (defines "unwrap_or")) ; may_call (reached_from "map_or")
    ; not (allowed "clippy::map_unwrap_or clippy::pedantic")
example map_unwrap_or: `name.map(str::len).unwrap_or(0)` => `name.map_or(0, str::len)`
example map_unwrap_or: `name.map(f).unwrap_or(fallback())` => unchanged
example map_unwrap_or: `name.map(f).unwrap_or(false)` => unchanged

// A literal costs nothing, so it need not be lazy.
let lazy_literal =
    (rule `$o.unwrap_or_else(|| $d)` -> `$o.unwrap_or($d)` where literal $d, an_option $o
     <+ rule `$o.ok_or_else(|| $e)` -> `$o.ok_or($e)` where literal $e, an_option $o)
    ; guess (not (defines "unwrap_or_else ok_or_else")) ; may_call (reached_from "unwrap_or ok_or")
    ; not (allowed "clippy::unnecessary_lazy_evaluations clippy::style")
example lazy_literal: `port.unwrap_or_else(|| 80)` => `port.unwrap_or(80)`
example lazy_literal: `port.unwrap_or_else(|| pick())` => unchanged

// An empty string needs no conversion. In some places clippy would then want the call itself gone.
let empty_string =
    (rule `"".to_string()` -> `String::new()` <+ rule `"".to_owned()` -> `String::new()`
     <+ rule `String::from("")` -> `String::new()`)
    ; has_std ; usual_types ; not (allowed "clippy::manual_string_new clippy::pedantic")
    ; not (parent (match `|| $_` <+ is arguments ; parent (call_of (text "^(unwrap_or|or_insert)$"))))
example empty_string: `let s = "".to_string();` => `let s = String::new();`
example empty_string: `let s = "a".to_string();` => unchanged
example empty_string: `use Json::*; fn f() -> Json { String("".to_string()) }` => unchanged
example empty_string: `use heapless::String; fn f() { "".to_string(); }` => unchanged
example empty_string: `name.unwrap_or_else(|| "".to_string())` => unchanged

using `use std::mem;`
let mem = match name`mem`

// `take` leaves the default behind.
let replace_default =
    (rule `mem::replace($place, Default::default())` -> `mem::take($place)`
     <+ rule `mem::replace($place, Vec::new())` -> `mem::take($place)` where not (one open_ended) $place
     <+ rule `mem::replace($place, String::new())` -> `mem::take($place)` where not (one open_ended) $place)
    ; supports "1.40" ; usual_types ; not (inside constant) ; not (allowed "clippy::mem_replace_with_default clippy::style")
example replace_default: `mem::replace(&mut self.items, Vec::new())` => `mem::take(&mut self.items)`
example replace_default: `core::mem::replace(name, String::new())` => `core::mem::take(name)`
example replace_default: `use std::mem::replace as swap_in; fn f() { swap_in(p, Vec::new()); }` => `use std::mem; fn f() { mem::take(p); }`
example replace_default: `ptr::replace(p, Vec::new())` => unchanged
example replace_default: `use crate::arena as mem; fn f() { mem::replace(p, Vec::new()); }` => unchanged

// These are the default values. `Vec::new` may be all that says what the type is, and then it stays.
let unwrap_or_default =
    (rule `$o.unwrap_or_else(Vec::new)` -> `$o.unwrap_or_default()` where not open_ended $o, an_option $o
     <+ rule `$o.unwrap_or_else(String::new)` -> `$o.unwrap_or_default()` where not open_ended $o, an_option $o
     <+ rule `$o.unwrap_or_else(Default::default)` -> `$o.unwrap_or_default()` where an_option $o
     <+ rule `$o.unwrap_or(Default::default())` -> `$o.unwrap_or_default()` where (an_option <+ a_result) $o)
    ; supports "1.16" ; usual_types ; guess (not (defines "unwrap_or unwrap_or_else"))
    ; may_call (reached_from "unwrap_or_default") ; not (allowed "clippy::unwrap_or_default clippy::style")
example unwrap_or_default: `tags.unwrap_or_else(Vec::new)` => `tags.unwrap_or_default()`
example unwrap_or_default: `tags.unwrap_or_else(load)` => unchanged
example unwrap_or_default: `line.map(|s| s.split(',').collect()).unwrap_or_else(Vec::new)` => unchanged

// A closure that always gives `Some` is a `map`. For the simplest of them clippy has other forms.
let and_then_some =
    rule `$o.and_then(|$x| Some($e))` -> `$o.map(|$x| $e)`
        where jump_free $e, not (match `$x` <+ match `*$x` <+ match `$x.clone()` <+ match `$_($x)` <+ match `()`) $e, an_option $o
    ; usual_variants ; may_call (reached_from "map") ; not (allowed "clippy::bind_instead_of_map clippy::complexity")
example and_then_some: `n.and_then(|n| Some(n + 1))` => `n.map(|n| n + 1)`
example and_then_some: `n.and_then(|n| Some(half(n)?))` => unchanged
example and_then_some: `n.and_then(|n| Some(half(n)))` => unchanged

// `if let` keeps its value and temporaries through the block, and `if` drops them before it.
// For a map or a set, clippy wants `contains_key` or `contains`.
let askable =
    not (is reference_expression <+ untyped <+ initialized untyped <+ drop_matters)
    ; not (match `$_.get($_)` ; in_file (text "(Hash|BTree)(Map|Set)"))

// A block that unwraps the value wants a pattern that binds it, and one that only gives up wants `?`.
let better_otherwise =
    match `if $v.$_() $then` where has (match `$v.$m($...)` where text "^(unwrap|expect)(_err)?$" $m) $then
    <+ match `if $_.is_none() { return None; }`
let unwanted_pattern =
    usual_variants ; not better_otherwise ; not (allowed "clippy::redundant_pattern_matching clippy::style")

// The pattern binds nothing, so a method says it.
let if_let_some =
    (rule `if let Some(_) = $o { $then... }` -> `if $o.is_some() { $then... }` where askable $o
     <+ rule `if let None = $o { $then... }` -> `if $o.is_none() { $then... }` where askable $o)
    ; may_call (reached_from "is_some is_none") ; unwanted_pattern
example if_let_some: `if let Some(_) = queue.pop() { hit(); }` => `if queue.pop().is_some() { hit(); }`
example if_let_some: `if let Some(v) = cache.get(k) { hit(v); }` => unchanged
example if_let_some: `if let Some(_) = user { greet(user.unwrap()); }` => unchanged
example if_let_some: `if let None = user { return None; }` => unchanged
example if_let_some: `if let Some(_) = gate.try_lock().ok() { work(); }` => unchanged
example if_let_some: `impl Drop for Span {} fn f() { if let Some(_) = open() { work(); } }` => unchanged
example if_let_some: `fn f(m: HashMap<u8, u8>) { if let Some(_) = m.get(&1) { hit(); } }` => unchanged
example if_let_some: `use Shade::*; enum Shade { None, Dark } fn f(s: Shade) { if let None = s {} }` => unchanged

// Likewise for a `Result`.
let if_let_err =
    rule `if let Err(_) = $r { $then... }` -> `if $r.is_err() { $then... }` where askable $r
    ; may_call (reached_from "is_err") ; unwanted_pattern
example if_let_err: `if let Err(_) = send(m) { retry(); }` => `if send(m).is_err() { retry(); }`
example if_let_err: `if let Err(e) = send(m) { log(e); }` => unchanged
example if_let_err: `if let Err(_) = queue.borrow_mut().send(m) { retry(); }` => unchanged

// A pattern sees through a reference, and a method or `?` does not.
let by_value = is call_expression ; not untyped ; guess (not (call_of (package_text "fn\s+$name\b[^{;]*->\s*&")))

// An arm may turn a `&String` into a `&str`, or a `Box<T>` into a `Box<dyn Trait>`.
let may_coerce =
    parent (text "^let [^=]*:[^=]*(&|dyn )") <+ nearest (is function_item) (one (is _type ; text "&|dyn "))

// This is what `ok` does.
let match_ok =
    rule `match $r { Ok($v) => Some($v), Err(_) => None }` -> `$r.ok()`
        where is identifier $v, by_value $r, not (call_of (text "^as_(ref|mut)$")) $r, an_owned_result $r
    ; usual_variants ; not may_coerce ; not commented ; may_call (reached_from "ok")
    ; not (allowed "clippy::manual_ok_err clippy::complexity")
example match_ok: `match s.parse() { Ok(n) => Some(n), Err(_) => None }` => `s.parse().ok()`
example match_ok: `match self.last { Ok(n) => Some(n), Err(_) => None }` => unchanged
example match_ok: `match parts.collect() { Ok(all) => Some(all), Err(_) => None }` => unchanged
example match_ok: `fn f() -> Option<Box<dyn Read>> { match open() { Ok(r) => Some(r), Err(_) => None } }` => unchanged
example match_ok: `fn last() -> &'static Outcome {} fn f() { match last() { Ok(n) => Some(n), Err(_) => None }; }` => unchanged

// This is what `?` does.
let match_try =
    rule `match $o { Some($v) => $v, None => return None }` -> `$o?` where is identifier $v, by_value $o, an_owned_option $o
    ; supports "1.22" ; not (inside constant) ; not commented ; not (parent (parent (match `Some($_)`)))
    ; usual_variants ; not (allowed "clippy::question_mark clippy::style")
example match_try: `let x = match it.next() { Some(v) => v, None => return None };` => `let x = it.next()?;`
example match_try: `let x = match it.next() { Some(v) => v, None => return Some(0) };` => unchanged
example match_try: `const fn f() -> Option<u8> { let x = match g() { Some(v) => v, None => return None }; h(x) }` => unchanged

// ---- All together ----

// Repeats `s` everywhere but in constants, and in the functions whose name passes `names`.
def unless_defining names s = outside (constant <+ function_named names) (repeat s)

let has_is_empty = test (is impl_item ; one (one (function_named (text "^is_empty$"))))

let lengths = everywhere (len_zero <+ len_nonzero)

let collections =
    everywhere (repeat (truncate_zero <+ empty_string <+ first_char <+ last_char <+ trim_split <+ replace_default))

// `self` has an `is_empty` for sure in the `impl` that defines one.
let own_self = match `self` ; nearest (is impl_item) has_is_empty
let own_emptiness = everywhere (emptiness own_self <+ fullness own_self)

let iterators =
    everywhere (repeat (filter_next <+ filter_map_next <+ map_flatten <+ skip_next <+ nth_zero <+ rev_next <+ rev_find
                        <+ position_is_some <+ collect_len <+ flatten_identity <+ map_identity <+ map_copy <+ not_any_not))

let options =
    everywhere (repeat (not_is_some <+ not_is_ok <+ ok_is_some <+ map_unwrap_or <+ unwrap_or_default <+ lazy_literal
                        <+ and_then_some <+ if_let_some <+ if_let_err <+ match_ok <+ match_try))

let idioms = generated <+ fixpoint (lengths ; collections ; own_emptiness ; iterators ; options)
let main = idioms

example main: `!v.iter().skip(0).next().is_some()` => `v.iter().next().is_none()`
example main: `fn is_empty(&self) -> bool { self.items.len() == 0 }` => unchanged
example main: `fn done<I: ExactSizeIterator>(rest: I) -> bool { rest.len() == 0 }` => unchanged
example main: `impl Bag { fn idle(&self) -> bool { self.len() == 0 } }` => unchanged
example main: ```
    impl Bag {
        fn is_empty(&self) -> bool { self.drained() }
        fn drained(&self) -> bool { self.len() == 0 }
        fn idle(&self) -> bool { self.len() == 0 }
    }
``` => ```
    impl Bag {
        fn is_empty(&self) -> bool { self.drained() }
        fn drained(&self) -> bool { self.len() == 0 }
        fn idle(&self) -> bool { self.is_empty() }
    }
```
