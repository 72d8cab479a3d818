// Migrates rand 0.8 to 0.9, imports and all, and points at what is left to do.
//
// It assumes that in a file which names `rand` or `Rng`, a method such as `gen_range` is rand's.

using `use rand::{distr, distributions, prelude, random, rng, rngs, seq, thread_rng};`
using `use rand::distr::{SampleString, StandardUniform, slice::Choose, weighted::WeightedIndex};`
using `use rand::{Error, seq::IndexedRandom};`

// Items with a new name or place.
let item =
    rule name`prelude::thread_rng` -> name`rng` <+ rule name`thread_rng` -> name`rng`
    <+ rule name`distributions::Standard` -> name`StandardUniform`
    <+ rule name`distributions::DistString` -> name`SampleString`
    <+ rule name`distributions::Slice` -> name`Choose`
    <+ rule name`distributions::WeightedIndex` -> name`WeightedIndex`
example item: `rand::thread_rng()` => `rand::rng()`
example item: `fastrand::thread_rng()` => unchanged

let module = rule name`distributions` -> name`distr`

// `gen` is a keyword in the 2024 edition.
let new_name = replace "^gen(_range|_bool|_ratio)?$" "random$1" <+ replace "^from_entropy$" "from_os_rng"
let method =
    rule `$r.$old($xs...)` -> `$r.$new($xs...)` where $new = new_name $old
    <+ rule `$r.$old::<$ts...>($xs...)` -> `$r.$new::<$ts...>($xs...)` where $new = new_name $old
    <+ rule `$t::from_entropy` -> `$t::from_os_rng`
example method: `r.gen::<u8>() + r.gen_range(1..7)` => `r.random::<u8>() + r.random_range(1..7)`
example method: `r.generate()` => unchanged

// An empty range is now an error, where it was a panic.
let is_uniform = match name`distributions::Uniform` <+ match name`distributions::uniform::Uniform`
let uniform =
    rule `$u::$new($low, $high)` -> `$u::$new($low, $high).unwrap()` where has is_uniform $u, text "^new(_inclusive)?$" $new
    <+ rule `$u::from($low..$high)` -> `$u::new($low, $high).unwrap()` where has is_uniform $u
    <+ rule `$u::from($low..=$high)` -> `$u::new_inclusive($low, $high).unwrap()` where has is_uniform $u
example uniform: `distributions::Uniform::from(1..=6)` => `distributions::Uniform::new_inclusive(1, 6).unwrap()`
example uniform: `statrs::Uniform::new(0.0, 1.0)` => unchanged

// `SliceRandom` is now three traits, and keeps only the shuffles.
let shuffles = match `$_.$m($...)` where text "^(partial_)?shuffle$" $m
let chooses = match `$_.$m($...)` where text "^choose(_multiple)?(_weighted)?$" $m
let chooses_mut = match `$_.$m($...)` where text "^choose(_weighted)?_mut$" $m
def in_this_module s = s <+ not (is mod_item) ; one (in_this_module s)
def where_module s add = everywhere ((is source_file <+ is mod_item) ; test (one (in_this_module s)) ; add)
let other_trait = rule name`seq::SliceRandom` -> name`IndexedRandom` <+ rule name`prelude::SliceRandom` -> name`IndexedRandom`
let slice_traits =
    has other_trait
    ; where_module chooses_mut (ensure_use `rand::seq::IndexedMutRandom`)
    ; ((has shuffles <+ has (match `mod $_;`) ; package_text "shuffle\(") ; where_module chooses (ensure_use `rand::seq::IndexedRandom`)
       <+ has chooses ; everywhere other_trait
       <+ id)

let is_size = text "^[iu]size$"
let by_hand =
    (match name`rngs::OsRng` <+ match name`Error` <+ match `$_::from_rng` <+ match `$_.try_fill($_)`)
        ; note "by hand: in rand 0.9, a generator that may fail is a `TryRngCore`, and the others give no `Result`"
    <+ (match `$_.gen::<$t>()` where is_size $t <+ match `random::<$t>()` where is_size $t
        <+ match `let $_: $t = $_.gen();` where is_size $t)
        ; note "by hand: rand 0.9 has no random `usize` or `isize`"
    <+ (match `$u::from($_)` where has is_uniform $u) ; not uniform ; note "by hand: in rand 0.9 this is `try_from`"
    <+ (match name`distributions::WeightedError` <+ match name`distributions::DistIter`
        <+ match name`distributions::uniform::UniformSampler` <+ match name`rngs::adapter`)
        ; note "by hand: this has another name or interface in rand 0.9"

// A file with a `gen` of its own keeps its calls. Rand 0.9 still has those names, as deprecated ones.
let calls_rand = text "\brand\b|Rng\b" ; not (has (match fn`$f($...)` where new_name $f))
let methods = changed (everywhere method) ; calls_rand

let rand_0_9 =
    everywhere by_hand
    ; try (
        changed (everywhere uniform ; try slice_traits ; alltd (item <+ module) ; try methods)
        ; note "raise `rand` and its companions, such as `rand_chacha`, to 0.9 in Cargo.toml. A seed may then give other values")
let main = rand_0_9

example main: ```
    use rand::distributions::{Alphanumeric, Standard};
    use rand::seq::SliceRandom;
    use rand::{thread_rng, Rng};

    fn pick(names: &[&str]) {
        let mut rng = thread_rng();
        show(names.choose(&mut rng), rng.gen_bool(0.5), rng.sample(Standard), Alphanumeric);
    }
``` => ```
    use rand::distr::{Alphanumeric, StandardUniform};
    use rand::seq::IndexedRandom;
    use rand::{rng, Rng};

    fn pick(names: &[&str]) {
        let mut rng = rng();
        show(names.choose(&mut rng), rng.random_bool(0.5), rng.sample(StandardUniform), Alphanumeric);
    }
```
