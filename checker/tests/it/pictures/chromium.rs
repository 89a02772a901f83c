//! A headless Chromium, driven through its DevTools pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --remote-debugging-pipe --window-size=1280,1000";
/// After this long without a message the browser has hung.
const PATIENCE: Duration = Duration::from_secs(180);

pub(super) struct Chromium {
    child: Child,
    messages: Receiver<Value>,
    events: Vec<Value>,
    session: Option<Value>,
    calls: u64,
    directory: TempDir,
}

fn find() -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut candidates = std::env::split_paths(&path).flat_map(|directory| names.map(|name| directory.join(name)));
    std::env::var_os("CHROMIUM").map(PathBuf::from).or_else(|| candidates.find(|file| file.is_file()))
}

impl Chromium {
    /// `None` if there is no browser, which is a failure under CI.
    pub fn start() -> Option<Self> {
        let Some(program) = find() else {
            assert!(std::env::var_os("CI").is_none(), "CI needs chromium on PATH or in $CHROMIUM");
            // The test harness would swallow `eprintln!`.
            let notice = "\nSKIPPED: the browser test needs chromium on PATH or in $CHROMIUM\n";
            std::io::stderr().write_all(notice.as_bytes()).unwrap();
            return None;
        };
        let directory = tempfile::tempdir().unwrap();
        let is_root = directory.path().metadata().unwrap().uid() == 0;
        // Chromium reads commands from descriptor 3 and answers on 4.
        let mut child = Command::new("sh")
            .args(["-c", "exec \"$0\" \"$@\" 3<&0 4>&1 </dev/null >/dev/null"])
            .arg(program)
            .args(FLAGS.split_whitespace().chain(is_root.then_some("--no-sandbox")))
            .arg(format!("--user-data-dir={}/profile", directory.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(std::fs::File::create(directory.path().join("log")).unwrap())
            .spawn()
            .unwrap();
        let (sender, messages) = channel();
        let output = BufReader::new(child.stdout.take().unwrap()).split(0).map_while(Result::ok);
        std::thread::spawn(move || {
            output.map(|bytes| serde_json::from_slice(&bytes).unwrap()).try_for_each(|message| sender.send(message))
        });
        let mut browser = Self { child, messages, events: Vec::new(), session: None, calls: 0, directory };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let attached =
            browser.call("Target.attachToTarget", json!({ "targetId": target["targetId"], "flatten": true }));
        browser.session = Some(attached["sessionId"].clone());
        for domain in ["Page", "Runtime", "Log"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        Some(browser)
    }

    fn receive(&mut self) -> Value {
        let log = || std::fs::read_to_string(self.directory.path().join("log")).unwrap_or_default();
        let message =
            self.messages.recv_timeout(PATIENCE).unwrap_or_else(|error| panic!("chromium: {error}\n{}", log()));
        let failed = message["method"] == "Runtime.exceptionThrown" || message["params"]["entry"]["level"] == "error";
        assert!(!failed && message["error"].is_null(), "{message}");
        self.events.push(message["method"].clone());
        message
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut command = json!({ "id": self.calls, "method": method, "params": parameters });
        self.session.iter().for_each(|session| command["sessionId"] = session.clone());
        self.child.stdin.as_mut().unwrap().write_all(format!("{command}\0").as_bytes()).unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == self.calls {
                return message["result"].take();
            }
        }
    }

    pub fn open(&mut self, page: &str) {
        let file = self.directory.path().join(format!("{}.html", self.calls));
        std::fs::write(&file, page).unwrap();
        self.events.clear();
        self.call("Page.navigate", json!({ "url": format!("file://{}", file.display()) }));
        while !self.events.contains(&json!("Page.loadEventFired")) {
            self.receive();
        }
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        let mut answer = self.call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }));
        assert!(answer["exceptionDetails"].is_null(), "{expression}: {answer}");
        answer["result"]["value"].take()
    }

    /// Presses the mouse in the middle of an element, moves it right by some pixels, and lets go.
    pub fn drag(&mut self, selector: &str, pixels: f64) {
        let middle = self.evaluate(&format!(
            "{{ const part = document.querySelector({}); const before = part.getBoundingClientRect();
                scrollBy(0, before.y - innerHeight / 2);
                const box = part.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }}",
            json!(selector)
        ));
        for (kind, moved) in [("mousePressed", 0.0), ("mouseMoved", pixels), ("mouseReleased", pixels)] {
            let (x, y) = (middle[0].as_f64().unwrap() + moved, &middle[1]);
            self.call(
                "Input.dispatchMouseEvent",
                json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 }),
            );
        }
    }

    pub fn click(&mut self, selector: &str) {
        self.drag(selector, 0.0);
    }
}

impl Drop for Chromium {
    /// Chromium ends, with all its processes, once its pipe is closed.
    fn drop(&mut self) {
        drop(self.child.stdin.take());
        while self.messages.recv_timeout(Duration::from_secs(10)).is_ok() {}
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
