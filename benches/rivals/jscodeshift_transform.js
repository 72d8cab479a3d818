// The common TypeScript rule as a jscodeshift transform.
module.exports = (file, { jscodeshift: j }) => {
  const parser = file.path.endsWith(".ts") ? "ts" : "tsx";
  const root = j.withParser(parser)(file.source);
  const calls = root
    .find(j.CallExpression, { callee: { computed: false, property: { name: "push" } } })
    .filter(({ node }) => node.arguments.length === 1 && node.arguments[0].type !== "SpreadElement")
    .forEach(({ node }) => (node.callee.property.name = "append"));
  return calls.size() > 0 ? root.toSource() : undefined;
};
