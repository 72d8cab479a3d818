//! The `rewrite` program.

/// It also serves tree-sitter's C code, which allocates for every node.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rewrite::command_line()
}
