// Migrates `ReactDOM.render` and `hydrate` to the roots of React 18, imports and all, and points at what is left to do.
//
// It assumes that code outside any function renders into each container once.

lang typescript

using `import { hydrate, render, unmountComponentAtNode } from "react-dom"`
using `import { createRoot, hydrateRoot } from "react-dom/client"`
using `import { act as oldAct } from "react-dom/test-utils"; import { act } from "react"`

// A root takes no `null`, as `render` did. JavaScript cannot say that it is none, and takes the second arm.
let may_be_null = match `$_.getElementById($_)` <+ match `$_.querySelector($_)`
// rewrite: allow left-alone
let asserted = rule `createRoot($container).render($element);` -> `createRoot($container!).render($element);`
    where may_be_null $container
    <+ (rule `hydrateRoot($container, $element);` -> `hydrateRoot($container!, $element);` where may_be_null $container)

// A container may have only one root, so code that can run again must make a new container too.
let is_function = is function_declaration <+ is function_expression <+ is arrow_function <+ is method_definition
let is_new = binder (parent (one (match `$_.createElement($_)`)))
let runs_once = not (inside (is_function <+ is for_statement <+ is for_in_statement <+ is while_statement))
let root =
    ((rule `render($element, $container);` -> `createRoot($container).render($element);` where (runs_once <+ is_new) $container)
     <+ (rule `hydrate($element, $container);` -> `hydrateRoot($container, $element);` where (runs_once <+ is_new) $container))
    ; try asserted
example root: ```
    import ReactDOM from 'react-dom';
    ReactDOM.render(<App />, document.getElementById('root'));
``` => ```
    import { createRoot } from 'react-dom/client';
    createRoot(document.getElementById('root')!).render(<App />);
```
example root: `const update = () => { render(<App />, container); };` => unchanged

let by_hand = (match `render($...)` <+ match `hydrate($...)`)
    ; note "keep one root for this container, and call its `render`; use a `ref` or an effect for a result or a callback"
let unmount = match `unmountComponentAtNode($_)` ; note "keep the root of this container, and call its `unmount`"

// It has moved.
let moved = rule name`oldAct` -> name`act`
example moved: `import { act } from "react-dom/test-utils"; act(run);` => `import { act } from "react"; act(run);`
example moved: `import { act } from "@testing-library/react"; act(run);` => unchanged

// What a file unmounts, it must keep the root of.
let react_root =
    (has (match `unmountComponentAtNode($_)`) <+ try (changed (everywhere root) ; note "this needs `react` and `react-dom` 18.3 or later"))
    ; everywhere (moved <+ by_hand <+ unmount)
let main = react_root
