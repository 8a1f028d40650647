fn main() -> std::process::ExitCode {
    steplens::run_command_line()
}
