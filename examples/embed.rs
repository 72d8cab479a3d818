//! Uses `rewrite` as a library: `cargo run --example embed -- fixtures/demo`.

use std::io::Write;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let strategy = rewrite::Strategy::compile("rule x * 1 -> x <+ rule x + 0 -> x")?;
    let rewritten = strategy.apply("const AREA: u32 = (W + 0) * H;")?;
    println!("{}", rewritten.text());

    let run = strategy.run(std::env::args_os().skip(1));
    for diagnostic in run.diagnostics() {
        eprintln!("{diagnostic}");
    }
    for change in run.changes() {
        // `change.write()?` would apply it.
        std::io::stdout().write_all(&change.diff())?;
    }
    Ok(())
}
