// Tidies uses of iterators, `Option`, `Result`, strings and collections.
//
// No types are seen. Each rule assumes that the methods it names are the standard library's, and says
// what else it assumes. Rules that need more luck than that are in `std:review`.

import "std:guards"

// ---- Collections and strings ----

// An iterator has `len` but no stable `is_empty`, and `self` may lack one too. So the receiver must not be
// named like an iterator, or come from a method that may give one.
let collection =
    rule `$_.$m($...)` -> `$m` where text "^(as_|to_|trim|borrow|unwrap|expect|get)" $m
    <+ not (match `$_.$_($...)` <+ match `self` <+ text "(^|[._])(it|iter|iterator|range)$")

// In code that is generic over iterators, anything with a length may be one.
let about_iterators =
    test ((is impl_item <+ is function_item) ; one (not (is declaration_list <+ is block) ; text "Iterator|Producer"))

def emptiness receiver =
    rule `$v.len() == 0` -> `$v.is_empty()` where receiver $v
    <+ rule `0 == $v.len()` -> `$v.is_empty()` where receiver $v
    <+ rule `$v.len() < 1` -> `$v.is_empty()` where receiver $v

def fullness receiver =
    rule `$v.len() != 0` -> `!$v.is_empty()` where receiver $v
    <+ rule `$v.len() > 0` -> `!$v.is_empty()` where receiver $v
    <+ rule `$v.len() >= 1` -> `!$v.is_empty()` where receiver $v

// `is_empty` says what is meant. Assumes that whatever has `len` has `is_empty`.
let len_zero = emptiness collection
example len_zero: `queue.len() == 0` => `queue.is_empty()`
example len_zero: `queue.len() == 1` => unchanged
example len_zero: `self.iter.len() == 0` => unchanged
example len_zero: `image.pixels().len() == 0` => unchanged

// The same for a collection that has something in it. Assumes the same.
let len_nonzero = fullness collection
example len_nonzero: `while stack.len() > 0 {}` => `while !stack.is_empty() {}`
example len_nonzero: `stack.len() > 1` => unchanged

// `clear` says what is meant. Assumes that whatever has `truncate` has `clear`.
let truncate_zero = rule `$v.truncate(0);` -> `$v.clear();`
example truncate_zero: `buffer.truncate(0);` => `buffer.clear();`
example truncate_zero: `file.truncate(0)?;` => unchanged

// An empty string needs no conversion. Assumes that `String` is in scope.
let empty_string =
    rule `"".to_string()` -> `String::new()` <+ rule `"".to_owned()` -> `String::new()`
    <+ rule `String::from("")` -> `String::new()`
example empty_string: `let s = "".to_string();` => `let s = String::new();`
example empty_string: `let s = "a".to_string();` => unchanged

// `starts_with` takes a character. Assumes a `str`.
let first_char = rule `$s.chars().next() == Some($c)` -> `$s.starts_with($c)` where is char_literal $c
example first_char: `line.chars().next() == Some('#')` => `line.starts_with('#')`
example first_char: `line.chars().next() == None` => unchanged

// So does `ends_with`. Assumes a `str`.
let last_char = rule `$s.chars().last() == Some($c)` -> `$s.ends_with($c)` where is char_literal $c
example last_char: `path.chars().last() == Some('/')` => `path.ends_with('/')`
example last_char: `path.chars().last() == other` => unchanged

// `split_whitespace` already ignores the ends. Assumes a `str`.
let trim_split = rule `$s.trim().split_whitespace()` -> `$s.split_whitespace()`
example trim_split: `line.trim().split_whitespace()` => `line.split_whitespace()`
example trim_split: `line.trim().split(' ')` => unchanged

// `take` leaves the default behind. Assumes that `mem` is `std::mem` or `core::mem`.
let mem = text "^((::)?(std|core)::)?mem$"
let replace_default =
    rule `$mem::replace($place, Default::default())` -> `$mem::take($place)` where mem $mem
    <+ rule `$mem::replace($place, Vec::new())` -> `$mem::take($place)` where mem $mem
    <+ rule `$mem::replace($place, String::new())` -> `$mem::take($place)` where mem $mem
example replace_default: `mem::replace(&mut self.items, Vec::new())` => `mem::take(&mut self.items)`
example replace_default: `ptr::replace(p, Vec::new())` => unchanged

// ---- Iterators ----
// These need a receiver that is visibly an iterator. A variable might not be `mut`, or be an `Option`.

// `find` stops at the first match too.
let filter_next = rule `$i.filter($p).next()` -> `$i.find($p)` where iterator $i
example filter_next: `v.iter().filter(|x| x.ok).next()` => `v.iter().find(|x| x.ok)`
example filter_next: `it.filter(p).next()` => unchanged

// And `find_map` at the first `Some`.
let filter_map_next = rule `$i.filter_map($f).next()` -> `$i.find_map($f)` where iterator $i
example filter_map_next: `s.lines().filter_map(parse).next()` => `s.lines().find_map(parse)`
example filter_map_next: `s.lines().filter_map(parse).last()` => unchanged

// One adapter does both.
let map_flatten = rule `$i.map($f).flatten()` -> `$i.flat_map($f)` where iterator $i
example map_flatten: `v.iter().map(parts).flatten()` => `v.iter().flat_map(parts)`
example map_flatten: `option.map(parse).flatten()` => unchanged

// `nth` skips and takes in one step.
let skip_next = rule `$i.skip($n).next()` -> `$i.nth($n)` where iterator $i
example skip_next: `s.chars().skip(2).next()` => `s.chars().nth(2)`
example skip_next: `args.skip(1).next()` => unchanged

// The zeroth is the next.
let nth_zero = rule `$i.nth(0)` -> `$i.next()` where iterator $i
example nth_zero: `s.chars().nth(0)` => `s.chars().next()`
example nth_zero: `s.chars().nth(1)` => unchanged

// A double-ended iterator can be asked from the back.
let rev_next = rule `$i.rev().next()` -> `$i.next_back()` where iterator $i
example rev_next: `s.chars().rev().next()` => `s.chars().next_back()`
example rev_next: `it.rev().next()` => unchanged

// And searched from the back.
let rev_find = rule `$i.rev().find($p)` -> `$i.rfind($p)` where iterator $i
example rev_find: `v.iter().rev().find(p)` => `v.iter().rfind(p)`
example rev_find: `v.iter().rev().position(p)` => unchanged

// The position is not wanted, only whether there is one.
let position_is_some = rule `$i.position($p).is_some()` -> `$i.any($p)` where iterator $i
example position_is_some: `v.iter().position(p).is_some()` => `v.iter().any(p)`
example position_is_some: `v.iter().position(p).unwrap()` => unchanged

// Counting needs no vector.
let collect_len = rule `$i.collect::<Vec<_>>().len()` -> `$i.count()` where iterator $i
example collect_len: `s.lines().collect::<Vec<_>>().len()` => `s.lines().count()`
example collect_len: `s.lines().collect::<HashSet<_>>().len()` => unchanged

// Mapping by the identity and flattening is flattening.
let flatten_identity =
    rule `$i.flat_map(|$x| $x)` -> `$i.flatten()` where iterator $i, is identifier $x
    <+ rule `$i.filter_map(|$x| $x)` -> `$i.flatten()` where iterator $i, is identifier $x
example flatten_identity: `v.into_iter().filter_map(|x| x)` => `v.into_iter().flatten()`
example flatten_identity: `v.into_iter().filter_map(|x| y)` => unchanged

// Mapping by the identity does nothing. Assumes that nobody names the iterator's type.
let map_identity = rule `$i.map(|$x| $x)` -> `$i` where iterator $i, is identifier $x
example map_identity: `v.iter().map(|x| x).count()` => `v.iter().count()`
example map_identity: `v.iter().map(|&x| x).count()` => unchanged

// `copied` says it. Assumes that `iter` gives references, and that nobody names the iterator's type.
let map_copy =
    rule `$v.iter().map(|&$x| $x)` -> `$v.iter().copied()` where is identifier $x
    <+ rule `$v.iter().map(|$x| *$x)` -> `$v.iter().copied()` where is identifier $x
example map_copy: `v.iter().map(|&x| x)` => `v.iter().copied()`
example map_copy: `v.iter().map(|x| *x + 1)` => unchanged

// "None fails" is "all pass". Assumes that the test is a `bool`, which a bare name often is not.
let not_any_not = rule `!$i.any(|$x| !$test)` -> `$i.all(|$x| $test)` where iterator $i, not (is identifier) $test
example not_any_not: `!v.iter().any(|x| !x.ok)` => `v.iter().all(|x| x.ok)`
example not_any_not: `!v.iter().any(|x| !x)` => unchanged

// ---- Option and Result ----

// `self` and fields are often of a crate's own wrapper type, which has only one test of a pair.
let outsider = not (match `self` <+ is field_expression)

// Each test has an opposite.
let not_is_some =
    rule `!$o.is_some()` -> `$o.is_none()` where outsider $o <+ rule `!$o.is_none()` -> `$o.is_some()` where outsider $o
example not_is_some: `!user.is_some()` => `user.is_none()`
example not_is_some: `!engine.cache.is_some()` => unchanged

// Likewise for a `Result`. Assumes that whatever has `is_ok` has `is_err`.
let not_is_ok =
    rule `!$r.is_ok()` -> `$r.is_err()` where outsider $r <+ rule `!$r.is_err()` -> `$r.is_ok()` where outsider $r
example not_is_ok: `!parse(s).is_ok()` => `parse(s).is_err()`
example not_is_ok: `parse(s).is_ok()` => unchanged

// The `Result` can be asked directly.
let ok_is_some = rule `$r.ok().is_some()` -> `$r.is_ok()` <+ rule `$r.ok().is_none()` -> `$r.is_err()`
example ok_is_some: `open(p).ok().is_none()` => `open(p).is_err()`
example ok_is_some: `open(p).err().is_none()` => unchanged

// One call does both. The default is then computed first, so only a literal is moved.
let map_unwrap_or = rule `$o.map($f).unwrap_or($d)` -> `$o.map_or($d, $f)` where literal $d, not (is string_literal) $d
example map_unwrap_or: `name.map(str::len).unwrap_or(0)` => `name.map_or(0, str::len)`
example map_unwrap_or: `name.map(f).unwrap_or(fallback())` => unchanged

// These are the default values.
let unwrap_or_default =
    rule `$o.unwrap_or_else(Vec::new)` -> `$o.unwrap_or_default()`
    <+ rule `$o.unwrap_or_else(String::new)` -> `$o.unwrap_or_default()`
    <+ rule `$o.unwrap_or_else(Default::default)` -> `$o.unwrap_or_default()`
    <+ rule `$o.unwrap_or(Default::default())` -> `$o.unwrap_or_default()`
example unwrap_or_default: `tags.unwrap_or_else(Vec::new)` => `tags.unwrap_or_default()`
example unwrap_or_default: `tags.unwrap_or_else(load)` => unchanged

// A literal costs nothing, so it need not be lazy.
let lazy_literal =
    rule `$o.unwrap_or_else(|| $d)` -> `$o.unwrap_or($d)` where literal $d
    <+ rule `$o.ok_or_else(|| $e)` -> `$o.ok_or($e)` where literal $e
example lazy_literal: `port.unwrap_or_else(|| 80)` => `port.unwrap_or(80)`
example lazy_literal: `port.unwrap_or_else(|| pick())` => unchanged

// A closure that always gives `Some` is a `map`.
let and_then_some = rule `$o.and_then(|$x| Some($e))` -> `$o.map(|$x| $e)` where jump_free $e
example and_then_some: `n.and_then(|n| Some(n + 1))` => `n.map(|n| n + 1)`
example and_then_some: `n.and_then(|n| Some(half(n)?))` => unchanged

// The pattern binds nothing, so a method says it. Assumes that `Some` and `None` are `Option`'s.
let if_let_some =
    rule `if let Some(_) = $o { $then... }` -> `if $o.is_some() { $then... }`
    <+ rule `if let None = $o { $then... }` -> `if $o.is_none() { $then... }`
example if_let_some: `if let Some(_) = cache.get(k) { hit(); }` => `if cache.get(k).is_some() { hit(); }`
example if_let_some: `if let Some(v) = cache.get(k) { hit(v); }` => unchanged

// Likewise for a `Result`. Assumes that the value, a lock guard say, need not live through the block.
let if_let_err = rule `if let Err(_) = $r { $then... }` -> `if $r.is_err() { $then... }`
example if_let_err: `if let Err(_) = send(m) { retry(); }` => `if send(m).is_err() { retry(); }`
example if_let_err: `if let Err(e) = send(m) { log(e); }` => unchanged

// This is what `ok` does. Assumes that the call gives a `Result` by value.
let match_ok = rule `match $r { Ok($v) => Some($v), Err(_) => None }` -> `$r.ok()` where is call_expression $r, is identifier $v
example match_ok: `match s.parse() { Ok(n) => Some(n), Err(_) => None }` => `s.parse().ok()`
example match_ok: `match self.last { Ok(n) => Some(n), Err(_) => None }` => unchanged

// This is what `?` does. Assumes that the call gives an `Option` by value.
let match_try = rule `match $o { Some($v) => $v, None => return None }` -> `$o?` where is call_expression $o, is identifier $v
example match_try: `let x = match it.next() { Some(v) => v, None => return None };` => `let x = it.next()?;`
example match_try: `let x = match it.next() { Some(v) => v, None => return Some(0) };` => unchanged

// ---- All together ----
// Each group stays out of the functions that it would turn into calls of themselves.

def unless_defining names s = outside (constant <+ function_named names) (repeat s)

let has_is_empty = test (is impl_item ; one (one (function_named (text "^is_empty$"))))

let lengths = outside (about_iterators <+ constant <+ function_named (text "^is_empty$")) (len_zero <+ len_nonzero)

let collections =
    unless_defining (text "^clear$")
        (truncate_zero <+ empty_string <+ first_char <+ last_char <+ trim_split <+ replace_default)

// `self` has an `is_empty` for sure in the `impl` that defines one.
let own_emptiness =
    everywhere (has_is_empty ; unless_defining (text "^is_empty$") (emptiness (match `self`) <+ fullness (match `self`)))

let iterators =
    unless_defining (text "^(find|find_map|rfind|nth|next|next_back|any|all|count)$")
        (filter_next <+ filter_map_next <+ map_flatten <+ skip_next <+ nth_zero <+ rev_next <+ rev_find <+ position_is_some
         <+ collect_len <+ flatten_identity <+ map_identity <+ map_copy <+ not_any_not)

let options =
    unless_defining (text "^(is_some|is_none|is_ok|is_err|ok|map|map_or|ok_or|unwrap_or|unwrap_or_default)$")
        (not_is_some <+ not_is_ok <+ ok_is_some <+ map_unwrap_or <+ unwrap_or_default <+ lazy_literal <+ and_then_some
         <+ if_let_some <+ if_let_err <+ match_ok <+ match_try)

let idioms = fixpoint (lengths ; collections ; own_emptiness ; iterators ; options)
let main = idioms

example main: `!v.iter().skip(0).next().is_some()` => `v.iter().next().is_none()`
example main: `fn is_empty(&self) -> bool { self.items.len() == 0 }` => unchanged
example main: `fn done<I: ExactSizeIterator>(rest: I) -> bool { rest.len() == 0 }` => unchanged
example main: `impl Bag { fn idle(&self) -> bool { self.len() == 0 } }` => unchanged
example main: ```
    impl Bag {
        fn is_empty(&self) -> bool { self.len() == 0 }
        fn idle(&self) -> bool { self.len() == 0 }
    }
``` => ```
    impl Bag {
        fn is_empty(&self) -> bool { self.len() == 0 }
        fn idle(&self) -> bool { self.is_empty() }
    }
```
