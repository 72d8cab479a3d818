// Replaces what later releases of Python have outdated.
//
// Each rule stays out of a project whose `requires-python` is too old for its result. One that does not say
// is taken to need 3.9.

lang python

using ```
    import asyncio, base64, collections, collections.abc, configparser, datetime, functools, io, logging, os
    import pipes, select, shlex, socket, subprocess, threading, typing, six
    from builtins import EnvironmentError, IOError, OSError, TimeoutError
    from builtins import bool, bytes, dict, float, frozenset, int, list, object, open, set, str, super, tuple, type
```

// A file that a tool writes.
let generated = text "(?i)\A(?s:.){0,600}(@generated|do not edit)"

let in_annotation = original (match type`$_`)
let as_type = in_annotation <+ parent (is subscript)

using `from collections import ChainMap, Counter, OrderedDict, defaultdict, deque; from datetime import UTC; from functools import cache`

// The classes themselves take type arguments. Outside a type, code may tell the two apart.
let builtin_generic =
    (rule `typing.List` -> `list` <+ rule `typing.Dict` -> `dict` <+ rule `typing.Set` -> `set`
     <+ rule `typing.FrozenSet` -> `frozenset` <+ rule `typing.Tuple` -> `tuple` <+ rule `typing.Type` -> `type`)
    ; as_type ; supports "3.9"
example builtin_generic: `def f(a: typing.List[int]) -> typing.Dict: pass` => `def f(a: list[int]) -> dict: pass`
example builtin_generic: `same = origin is typing.List` => unchanged

// So do those of `collections`.
let collection_generic =
    (rule `typing.DefaultDict` -> `defaultdict` <+ rule `typing.Deque` -> `deque` <+ rule `typing.Counter` -> `Counter`
     <+ rule `typing.OrderedDict` -> `OrderedDict` <+ rule `typing.ChainMap` -> `ChainMap`)
    ; in_annotation ; supports "3.9"
example collection_generic: `todo: typing.Deque[int]` => `todo: collections.deque[int]`
example collection_generic: `todo = typing.Deque` => unchanged

// A string has no `|`, and nor has a function such as `threading.Lock`, unless annotations are not evaluated.
let is_postponed = inside (is module ; text "(?m)^from __future__ import .*\bannotations\b")
let builtin_class = match `int` <+ match `str` <+ match `bytes` <+ match `bool` <+ match `float` <+ match `object`
    <+ match `list` <+ match `dict` <+ match `set` <+ match `tuple`
def has_bar =
    builtin_class <+ (match `$c[$...]` where builtin_class $c) <+ (match `$a | $b` where has_bar $a, (has_bar <+ is none) $b)
    <+ (is_postponed ; not (is string <+ is tuple <+ is none))

// A union has an operator.
let or_none = rule `typing.Optional[$t]` -> `$t | None` where has_bar $t, not (match `$_ | None`) $t ; in_annotation
let optional = or_none ; supports "3.10"
example or_none: `def f(a: typing.Optional[int]): pass` => `def f(a: int | None): pass`
example or_none: `lock: typing.Optional[Lock]` => unchanged

// One of several types is folded from the left.
def joined =
    rule `typing.Union[$t]` -> `$t`
    <+ (rule `typing.Union[$a, $b | $c, $rest...]` -> `typing.Union[$a, $b, $c, $rest...]` ; joined)
    <+ (rule `typing.Union[$a, $b, $rest...]` -> `typing.Union[$a | $b, $rest...]` ; joined)
let with_bars = (match `typing.Union[$t, $ts...]` where has_bar $t, (has_bar <+ is none) $ts...) ; in_annotation ; joined
let union = with_bars ; supports "3.10"
example with_bars: `n: typing.Union[int, str, None]` => `n: int | str | None`
example with_bars: `n: typing.Union[int, "Node"]` => unchanged

// It was for code that also ran on Python 2.
let text_type = rule `typing.Text` -> `str` <+ rule `six.text_type` -> `str` <+ rule `six.binary_type` -> `bytes`
example text_type: `name = six.text_type(n)` => `name = str(n)`
example text_type: `box = tk.Text(root)` => unchanged

// One class needs no tuple.
let six_types =
    rule `isinstance($x, six.string_types)` -> `isinstance($x, str)`
    <+ rule `isinstance($x, six.integer_types)` -> `isinstance($x, int)`
example six_types: `isinstance(n, six.string_types)` => `isinstance(n, str)`
example six_types: `kinds = six.string_types + (int,)` => unchanged

// A loop cannot tell a view from an iterator.
let six_iteration =
    (rule `six.iteritems($d)` -> `$d.items()` <+ rule `six.iterkeys($d)` -> `$d.keys()`
     <+ rule `six.itervalues($d)` -> `$d.values()`)
    ; parent (is for_statement <+ is for_in_clause)
example six_iteration: `[k for k, v in six.iteritems(d)]` => `[k for k, v in d.items()]`
example six_iteration: `first = next(six.iteritems(d))` => unchanged

// Without arguments, `super` takes the class and the first parameter of the nearest function. A decorator may
// bind the name of a class to another one.
let is_scope = is function_definition <+ is class_definition <+ is lambda <+ is list_comprehension
    <+ is set_comprehension <+ is dictionary_comprehension <+ is generator_expression
def in_scope s = parent ((is_scope ; s) <+ (not is_scope ; in_scope s))
let plain_super = rule `super($c, $s)` -> `super()`
    where not (binder id) $c,
          in_scope ((match fn`$_($s, $...)` <+ match fn`$_($s: $_, $...)`)
                    ; in_scope ((match `class $c($...): $...` <+ match `class $c: $...`) ; not (is decorated_definition))) $s
example plain_super: ```
    class A(B):
        def __init__(self):
            super(A, self).__init__()
``` => ```
    class A(B):
        def __init__(self):
            super().__init__()
```
example plain_super: `super(B, self).__init__()` => unchanged

// Every class has that base.
let object_base = rule `class $c($a..., object, $b...): $body...` -> `class $c($a..., $b...): $body...`
    where not (is identifier <+ is attribute) $b...
example object_base: `class A(object): pass` => `class A: pass`
example object_base: `class A(Base): pass` => unchanged

// And that metaclass.
let default_metaclass = rule `__metaclass__ = type` -> `` ; parent (is module)
example default_metaclass: `__metaclass__ = type; n = 1` => `n = 1`
example default_metaclass: `__metaclass__ = Meta` => unchanged

// These features are always there.
let past_feature = text "^(absolute_import|division|generators|nested_scopes|print_function|unicode_literals|with_statement)$"
let future_import = repeat1 (rule `from __future__ import $a..., $f, $b...` -> `from __future__ import $a..., $b...` where past_feature $f)
example future_import: `from __future__ import division, print_function; n = 1` => `n = 1`
example future_import: `from __future__ import annotations` => unchanged

let new_assertion =
    replace "^(assertEquals|failUnlessEqual)$" "assertEqual" <+ replace "^(assertNotEquals|failIfEqual)$" "assertNotEqual"
    <+ replace "^(assertAlmostEquals|failUnlessAlmostEqual)$" "assertAlmostEqual"
    <+ replace "^(assertNotAlmostEquals|failIfAlmostEqual)$" "assertNotAlmostEqual"
    <+ replace "^(assert_|failUnless)$" "assertTrue" <+ replace "^failIf$" "assertFalse"
    <+ replace "^failUnlessRaises$" "assertRaises" <+ replace "^assertRaisesRegexp$" "assertRaisesRegex"
    <+ replace "^assertRegexpMatches$" "assertRegex" <+ replace "^assertNotRegexpMatches$" "assertNotRegex"
let old_assertion =
    match `self.assertEquals` <+ match `self.assertNotEquals` <+ match `self.assertAlmostEquals`
    <+ match `self.assertNotAlmostEquals` <+ match `self.assert_` <+ match `self.assertRaisesRegexp`
    <+ match `self.assertRegexpMatches` <+ match `self.assertNotRegexpMatches` <+ match `self.failIf`
    <+ match `self.failIfEqual` <+ match `self.failIfAlmostEqual` <+ match `self.failUnless`
    <+ match `self.failUnlessEqual` <+ match `self.failUnlessAlmostEqual` <+ match `self.failUnlessRaises`

// unittest's old aliases are gone since 3.12. A package may have methods of these names of its own.
let assertion = old_assertion
    ; rule `self.$old` -> `self.$new` where $new = new_assertion $old, not (package_text "def $name\b|\.?\b$name = ") $old
example assertion: `self.assertEquals(a, b)` => `self.assertEqual(a, b)`
example assertion: `mock.assert_(a)` => unchanged

let os_error_alias =
    rule `IOError` -> `OSError` <+ rule `EnvironmentError` -> `OSError` <+ rule `os.error` -> `OSError`
    <+ rule `socket.error` -> `OSError` <+ rule `select.error` -> `OSError`
let raised = parent (is except_clause <+ is raise_statement <+ (is call ; parent (is raise_statement)) <+ (is tuple ; parent (is except_clause)))

// They are all one class.
let os_error =
    (os_error_alias ; raised)
    <+ (parent (is except_clause) ; original (one os_error_alias)
        ; repeat1 (rule `($a..., $e, $b..., $e, $c...)` -> `($a..., $e, $b..., $c...)`) ; try (rule `($e,)` -> `$e`))
example os_error: `raise IOError("gone")` => `raise OSError("gone")`
example os_error: `socket.error = Failure` => unchanged

// So are these, by now.
let socket_timeout = rule `socket.timeout` -> `TimeoutError` ; raised
let timeout_error =
    (socket_timeout ; supports "3.10") <+ (rule `asyncio.TimeoutError` -> `TimeoutError` ; raised ; supports "3.11")
example socket_timeout: `raise socket.timeout("late")` => `raise TimeoutError("late")`
example socket_timeout: `wait(connection.timeout)` => unchanged

// It is the builtin.
let io_open =
    (match `$_.open($...)` ; rule `io.open($args...)` -> `open($args...)`)
    <+ rule `from io import $a..., open, $b...` -> `from io import $a..., $b...` ; parent (is module)
example io_open: `io.open(path, "w")` => `open(path, "w")`
example io_open: `gzip.open(path)` => unchanged

// Reading text is the default.
let open_mode =
    rule `open($path, "r")` -> `open($path)`
    <+ rule `open($path, "r", $key=$value, $more...)` -> `open($path, $key=$value, $more...)`
    <+ rule `open($path, mode="r", $more...)` -> `open($path, $more...)`
example open_mode: `open(path, 'r')` => `open(path)`
example open_mode: `open(path, "rb")` => unchanged

// A set has a literal, unless it is empty.
let set_literal =
    rule `set([$first, $rest...])` -> `{$first, $rest...}` <+ rule `set(($first, $rest...))` -> `{$first, $rest...}`
example set_literal: `set([1, 2])` => `{1, 2}`
example set_literal: `set([])` => unchanged

// And a comprehension. An `await` in a generator makes another kind of object.
let plain = not (text "\b(await|async)\b")
let set_comprehension =
    (rule `set($e for $x in $xs $more...)` -> `{$e for $x in $xs $more...}`
     <+ rule `set([$e for $x in $xs $more...])` -> `{$e for $x in $xs $more...}`)
    ; original plain
example set_comprehension: `set(n.id for n in nodes if n)` => `{n.id for n in nodes if n}`
example set_comprehension: `set(nodes)` => unchanged

// So has a dictionary.
let dict_comprehension =
    (rule `dict(($k, $v) for $x in $xs $more...)` -> `{$k: $v for $x in $xs $more...}`
     <+ rule `dict([($k, $v) for $x in $xs $more...])` -> `{$k: $v for $x in $xs $more...}`)
    ; original plain ; supports "3.8"
example dict_comprehension: `dict((n.id, n) for n in nodes)` => `{n.id: n for n in nodes}`
example dict_comprehension: `dict(pair for pair in pairs)` => unchanged

// The type of a literal has a name.
let literal_type = rule `type("")` -> `str` <+ rule `type(b"")` -> `bytes` <+ rule `type(0)` -> `int`
example literal_type: `text = type(u'')` => `text = str`
example literal_type: `kind = type(None)` => unchanged

// They have left `collections` itself.
let abstract_collection =
    rule name`collections.Callable` -> name`collections.abc.Callable`
    <+ rule name`collections.Hashable` -> name`collections.abc.Hashable`
    <+ rule name`collections.Iterable` -> name`collections.abc.Iterable`
    <+ rule name`collections.Iterator` -> name`collections.abc.Iterator`
    <+ rule name`collections.Mapping` -> name`collections.abc.Mapping`
    <+ rule name`collections.MutableMapping` -> name`collections.abc.MutableMapping`
    <+ rule name`collections.MutableSequence` -> name`collections.abc.MutableSequence`
    <+ rule name`collections.MutableSet` -> name`collections.abc.MutableSet`
    <+ rule name`collections.Sequence` -> name`collections.abc.Sequence`
    <+ rule name`collections.Container` -> name`collections.abc.Container`
    <+ rule name`collections.Set` -> name`collections.abc.Set`
    <+ rule name`collections.Sized` -> name`collections.abc.Sized`
example abstract_collection: `isinstance(d, collections.Mapping)` => `isinstance(d, collections.abc.Mapping)`
example abstract_collection: `d = collections.OrderedDict()` => unchanged

// A cache without a limit has a name, and the usual one needs no call.
let lru_cache =
    (((rule `functools.lru_cache(maxsize=None)` -> `cache` <+ rule `functools.lru_cache(None)` -> `cache`) ; supports "3.9")
     <+ (rule `functools.lru_cache()` -> `functools.lru_cache` ; supports "3.8"))
    ; parent (is decorator)
example lru_cache: ```
    @functools.lru_cache(maxsize=None)
    def f(): pass
``` => ```
    @functools.cache
    def f(): pass
```
example lru_cache: `cached = functools.lru_cache(maxsize=8)(f)` => unchanged

// It has a shorter name.
let short_utc = rule `datetime.timezone.utc` -> `UTC`
let utc = short_utc ; supports "3.11"
example short_utc: `now(datetime.timezone.utc)` => `now(datetime.UTC)`
example short_utc: `now(pytz.utc)` => unchanged

// The option has a name that says what it does.
let text_mode =
    rule `subprocess.run($a..., universal_newlines=$on, $b...)` -> `subprocess.run($a..., text=$on, $b...)`
        where not (text "^(text ?=|\*\*)") $a..., not (text "^(text ?=|\*\*)") $b...
    ; supports "3.7"
example text_mode: `subprocess.run(c, universal_newlines=True)` => `subprocess.run(c, text=True)`
example text_mode: `subprocess.run(c, universal_newlines=True, **more)` => unchanged

// One option stands for both pipes.
let capture_output =
    rule `subprocess.run($a..., stdout=subprocess.PIPE, stderr=subprocess.PIPE, $b...)`
        -> `subprocess.run($a..., capture_output=True, $b...)`
    ; supports "3.7"
example capture_output: `subprocess.run(c, stdout=subprocess.PIPE, stderr=subprocess.PIPE)` => `subprocess.run(c, capture_output=True)`
example capture_output: `subprocess.run(c, stdout=subprocess.PIPE)` => unchanged

// These aliases are deprecated, or gone. Code that assigns to one means that very name.
let renamed_function =
    (rule `logging.warn` -> `logging.warning`
    <+ rule `threading.currentThread` -> `threading.current_thread` <+ rule `threading.activeCount` -> `threading.active_count`
    <+ rule `base64.encodestring` -> `base64.encodebytes` <+ rule `base64.decodestring` -> `base64.decodebytes`
    <+ rule `configparser.SafeConfigParser` -> `configparser.ConfigParser`)
    ; parent (is call <+ is argument_list)
example renamed_function: `logging.warn("late")` => `logging.warning("late")`
example renamed_function: `warnings.warn("late")` => unchanged

// `pipes` is gone since 3.13.
let shell_quote = rule name`pipes.quote` -> name`shlex.quote`
example shell_quote: `pipes.quote(word)` => `shlex.quote(word)`
example shell_quote: `parse.quote(word)` => unchanged

// There is a function for that.
let shell_join = rule `" ".join(shlex.quote($w) for $w in $words)` -> `shlex.join($words)` ; supports "3.8"
example shell_join: `" ".join(shlex.quote(w) for w in words)` => `shlex.join(words)`
example shell_join: `",".join(shlex.quote(w) for w in words)` => unchanged

let modernize =
    generated <+ not (supports "3.3")
    <+ everywhere (builtin_generic <+ collection_generic <+ optional <+ union <+ text_type <+ six_types <+ six_iteration
                   <+ plain_super <+ object_base <+ default_metaclass <+ future_import <+ assertion <+ os_error
                   <+ timeout_error <+ (io_open ; try open_mode) <+ open_mode <+ set_literal <+ set_comprehension
                   <+ dict_comprehension <+ literal_type <+ abstract_collection <+ lru_cache <+ utc
                   <+ (text_mode ; try capture_output) <+ capture_output <+ renamed_function <+ shell_quote <+ shell_join)
let main = modernize
