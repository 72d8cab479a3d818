// Tests that the other bundled strategies use to stay out of trouble. Import it; it has no `main`.
//
// Those about a place can follow a rule, after `;`. Those about a value are conditions on a capture.

// ---- Places ----

// A function whose name passes `name`.
def function_named name = test (is function_item ; one (is identifier ; name))

// Code that runs at compile time, where few methods and macros can be used.
let constant =
    is const_item <+ is static_item <+ is const_block <+ is enum_variant <+ is array_type <+ is type_arguments
    <+ test (is function_item ; one (is function_modifiers ; text "const"))

// Test code, by its attributes.
let test_code = attr `test` <+ attr `cfg(test)`

// A file that a program writes, and would write again.
let generated = is source_file ; text "\A(?s-u:.){0,600}(@generated|(?i)do not edit)"

def in_file s = inside (is source_file ; test s)

// The nearest node round this one that passes `kind` passes `s`.
def nearest kind s = parent (kind ; test s <+ not kind ; nearest kind s)

// Code with a type parameter, which has only the traits that its bounds give it.
let generic = inside ((is function_item <+ is impl_item) ; one (is type_parameters ; one (not (is lifetime))) <+ is trait_item)

// A call may be written here: not in a constant, and not where it would lead back to itself.
// `callers` is a `reached_from` with the names that the rule writes.
def may_call callers = not (inside (constant <+ function_named callers))

// The arguments of a macro that may take them as tokens, where another spelling does not do.
let foreign_macro =
    is macro_invocation
    ; not (text "^(\w+::)?(e?print(ln)?|write(ln)?|format|vec|(debug_)?assert(_eq|_ne)?|matches|panic|dbg|(r#)?try)!")
let in_macro_syntax = nearest (foreign_macro <+ is function_item) foreign_macro

// After a rule: its match held a comment, which may be about the very form that goes.
let commented = original (text "//|/\*")

// The receiver of one of these methods.
def followed_by name = parent (match `$_.$m($...)` where name $m <+ match `$_.$m::<$...>($...)` where name $m)

// Some item of the file passes `s`. Only modules and functions are searched for more.
def has_item s = s <+ not (is impl_item <+ is trait_item) ; one (has_item s)

// The file has an `impl` or a trait with the first method and not the second.
def lacks_pair first second =
    in_file (has_item ((is impl_item <+ is trait_item) ; test (one (one first)) ; not (one (one second))))

// ---- Types ----

let with_types = not (assume fail)

// A guess from the text, which the types make needless.
def guess s = with_types <+ test s

// What a value must be under `--types`. For these, a reference to one will not do.
let an_integer = assume (type_of ; text "^[iu](8|16|32|64|128|size)$")
let a_number = assume (type_of ; text "^([iu](8|16|32|64|128|size)|f32|f64)$")
let a_bool = assume (type_of ; text "^bool$")
let an_owned_option = assume (has_type `std::option::Option<$_>` ; type_of ; not (text "^&"))
let an_owned_result = assume (has_type `std::result::Result<$_, $_>` ; type_of ; not (text "^&"))

// For the receiver of a method, it will.
let an_option = assume (has_type `std::option::Option<$_>`)
let a_result = assume (has_type `std::result::Result<$_, $_>`)
let a_string = assume (has_type `str` <+ has_type `std::string::String`)
let a_slice = assume (has_type `[$_]` <+ has_type `[$_; $_]` <+ has_type `std::vec::Vec<$_>`)
let a_map = assume (has_type `std::collections::HashMap<$_, $_, $_>` <+ has_type `std::collections::BTreeMap<$_, $_>`)
let a_collection =
    a_slice <+ a_string <+ a_map
    <+ assume (has_type `std::collections::HashSet<$_, $_>` <+ has_type `std::collections::BTreeSet<$_>`
               <+ has_type `std::collections::VecDeque<$_>` <+ has_type `std::collections::BinaryHeap<$_>`
               <+ has_type `std::collections::LinkedList<$_>`)

// Adapters on what a standard collection gives, or on a type that is named as only iterators are.
let adapter = text "^(map|filter|filter_map|rev|skip|take|zip|chain|enumerate|cloned|copied)$"
def an_iterator =
    assume (match `$i.$m($...)` where adapter $m, an_iterator $i
            <+ match `$c.$_($...)` where a_collection $c
            <+ type_of ; text "^(\w+::)*(Iter|IterMut|IntoIter|Keys|Values|Lines|Bytes|Chars|Range\w*)\b")

// A type that is made of standard ones, and of those that the package gives a `Debug`.
let standard_name =
    text "^([iu](8|16|32|64|128|size)|f32|f64|bool|char|str|\d+)$"
    <+ text "^(String|Vec|Box|Rc|Arc|Cow|Option|Result|Ordering|Duration|Instant)$"
    <+ text "^(VecDeque|(Hash|BTree)(Map|Set)|Path(Buf)?|Range(Inclusive)?|Error(Kind)?|Parse\w+Error|Global|RandomState)$"
def has_debug =
    text "^\w+$" ; (package_text "derive\([^)]*\bDebug\b[^;{]*\b(struct|enum) $name\b|\bDebug for $name\b"
                    <+ standard_name ; not (package_text "\b(struct|enum) $name\b"))
    <+ match type`$_::$name` where has_debug $name
    <+ not (text "^\w+$|^(dyn|impl) |^[\w:]+$") ; all has_debug
let a_debug_value = assume (type_of ; has_debug)

// ---- Values ----

let literal = is _literal

// A local variable whose `let` or parameter passes `s`, has a type that does, or has no type and a value that does.
def declared s = binder (parent s)
def declared_as s = declared (one (is _type ; s))
def initialized s = declared (match `let $_ = $e;` where s $e <+ match `let mut $_ = $e;` where s $e)

// A local variable whose type or first value, as written, passes `s`.
def described s = declared_as s <+ initialized s

// A call, without a turbofish, of a function or method whose name passes `name`.
def call_of name =
    match `$_.$m($...)` where name $m
    <+ match `$f($...)` where (is identifier ; name <+ match `$_::$g` where name $g) $f

// A reference, or an iterator or `Option` of them.
def lends =
    is reference_expression <+ declared_as (is reference_type) <+ match `$e?` where lends $e
    <+ call_of (text "^(iter|values|keys|first|last|get|peek)(_mut)?$|^as_(ref|mut)$")
    <+ match `$e.$m($...)`
        where text "^(filter|rev|skip|take|enumerate|zip|chain|next|nth|find|max|min|unwrap|expect)" $m, lends $e

// A local variable that a pattern takes from a value which passes `s`: by `let`, `for` or `match`, or in a closure.
let binding_form =
    is let_declaration <+ is let_condition <+ is for_expression <+ is match_expression <+ is closure_expression <+ is parameter
def taken_from s =
    binder (not (parent (is reference_pattern))
            ; nearest binding_form (is closure_expression ; parent (parent (match `$items.$_($...)` where s $items))
                                    <+ one (is _expression ; s)))

// What may be a reference, where a number or a `bool` is expected.
let reference = lends <+ taken_from lends <+ match `*$r` where described (text "^&\s*&") $r

// A value whose type is left wholly to the code that takes it.
let untyped =
    call_of (text "^(collect|into|sum|product|default|from_iter|transmute)$"
             <+ package_text "fn\s+$name<[^{;]*->\s*[A-Z]\s*(\{|;|where)")
    <+ declared (is closure_parameters ; parent (parent (is let_declaration)))

// A value whose type may be left to that code, in whole or in part.
def open_ended =
    untyped <+ match `None` <+ initialized open_ended
    <+ call_of (text "^(parse|try_into|deserialize|decode|from_(str|slice|value|reader))$"
                <+ package_text "fn\s+$name<[^{;]*->[^{;]*\b[A-Z]\b")
    <+ match `$e?` where open_ended $e
    <+ match `$_.$m($f)` where text "^(map|and_then|then)$" $m, has (call_of id ; open_ended) $f
    <+ match `$e.$m($...)` where text "^(unwrap|expect|ok|or|filter|take|pop|next)" $m, open_ended $e

// Code that takes a lock or a dynamic borrow, so that it matters when its temporaries are dropped.
let takes_guard =
    has (match `$_.read()` <+ match `$_.write()`
         <+ call_of (text "(^|_)(lock|borrow|acquire|enter|guard)(_|$)|^try_(read|write)"
                     <+ package_text "fn\s+$name\b[^{;]*->[^{;]*(Guard|\bRef<|\bRefMut<)"))

// A variable that holds what such code gives.
let guard_variable = declared_as (text "Guard|\bRef(Mut)?<") <+ initialized takes_guard

// The file has a destructor or counts references, so that it may show when any value is dropped.
let watches_drops = in_file (text "\bDrop for\b|\b(strong_count|try_unwrap|downgrade|upgrade)\(")

// Code that can be dropped: it has no effect, and cannot panic.
let inert =
    pure ; not (has (is index_expression <+ match `$_ / $_` <+ match `$_ % $_` <+ match `$_ + $_` <+ match `$_ - $_`
                     <+ match `$_ * $_`))

// After a rule that leaves a variable where a copy of it was: nothing borrows or changes it there.
let stays_a_copy =
    not ((is identifier <+ is field_expression <+ is index_expression <+ match `*$_`)
         ; (parent (is reference_expression) <+ followed_by id ; declared (text "^(let )?mut ")))

// A value that may only be comparable with a `bool`, as a JSON value is.
let like_bool =
    match `$_[$key]` where is string_literal $key <+ has (described (text "\bValue\b|^json!"))
    <+ package_text "PartialEq<(bool|\$\w+)>|PartialEq<.*> for bool"

// What is compared with `true` or `false` can stand alone.
let boolean =
    a_bool ; not open_ended
    ; guess (match `$_.$m($...)` where text "^(is|has)_" $m <+ declared_as (text "^bool$") <+ not like_bool)

// Gives the opposite of a test, in its plainest form. That of `<` is not `>=` if there are NaNs, and `!(a < b)` is
// no gain, so there it fails.
let negated =
    rule `!$x` -> `$x` where guess (not reference) $x, a_bool $x
    <+ (rule `$a == $b` -> `$a != $b` <+ rule `$a != $b` -> `$a == $b`) ; not (defines "ne")
    <+ (rule `$o.is_some()` -> `$o.is_none()` where an_option $o <+ rule `$o.is_none()` -> `$o.is_some()` where an_option $o)
       ; not (defines "is_some is_none")
    <+ (rule `$r.is_ok()` -> `$r.is_err()` where a_result $r <+ rule `$r.is_err()` -> `$r.is_ok()` where a_result $r)
       ; not (defines "is_ok is_err")
    <+ not (match `!$_` <+ match `$_ < $_` <+ match `$_ <= $_` <+ match `$_ > $_` <+ match `$_ >= $_`) ; rule `$x` -> `!$x`

// A call that is almost surely a standard iterator, going by the names of its methods.
def iterator =
    match `$_.$m($...)`
        where text "^(iter|iter_mut|into_iter|chars|bytes|lines|keys|values|windows|char_indices|split_whitespace)$" $m
    <+ match `$i.$m($...)` where adapter $m, iterator $i

// Code without `?`, `.await`, `return`, `break` or `continue`, which can move in or out of a closure.
let jump_free =
    not (has (is try_expression <+ is await_expression <+ is return_expression <+ is break_expression
              <+ is continue_expression <+ is macro_invocation))

// A condition that binds nothing: not an `if let`.
let plain_condition = not (has (is let_condition))

// Repeats a pass over the file until it changes nothing.
def fixpoint pass = repeat (changed pass)
