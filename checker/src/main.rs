fn main() -> std::process::ExitCode {
    poecheck::run()
}
