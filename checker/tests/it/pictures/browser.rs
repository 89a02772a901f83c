use serde_json::json;

use super::chromium::Chromium;
use super::{MARKUP, lamp, poecheck};

/// Opens every section, and lists the labels that overlap or leave their picture, as the browser has set them.
const ILLEGIBLE: &str = "{
  document.querySelectorAll('details').forEach((section) => (section.open = true));
  const faults = [];
  const pictures = [...document.querySelectorAll('figure > svg')];
  for (const picture of pictures) {
    const frame = picture.getBoundingClientRect();
    const labels = [...picture.querySelectorAll('text')].filter((text) => text.textContent);
    const boxes = labels.map((label) => label.getBoundingClientRect());
    boxes.forEach((a, index) => {
      const meets = (b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
      const other = boxes.slice(0, index).findIndex(meets);
      if (other >= 0) faults.push(`${labels[index].textContent} overlaps ${labels[other].textContent}`);
      if (a.left < frame.left || a.right > frame.right || a.bottom > frame.bottom) faults.push(`${labels[index].textContent} is outside`);
    });
  }
  pictures.length ? faults : ['no pictures'] }";

fn assert_legible_and_inert(browser: &mut Chromium) {
    assert_eq!(browser.evaluate(ILLEGIBLE), json!([]));
    assert_eq!(browser.evaluate("[window.ran, document.scripts.length]"), json!([null, 1]));
}

#[test]
fn a_reader_clicks_through_the_reports_and_no_labels_overlap() {
    let Some(mut browser) = Chromium::start() else { return };
    let directory = lamp();
    browser.open(&poecheck(&directory, "check lamp.yaml --format html", 1));
    assert_eq!(browser.evaluate("document.querySelector('h1 + p').textContent"), MARKUP);

    let section = "#property-stays-on";
    let of = |browser: &mut Chromium, part: &str, what: &str| {
        browser.evaluate(&format!("document.querySelector('{section} {part}').{what}"))
    };
    let pan =
        |browser: &mut Chromium, what: &str| of(browser, ".pan", &format!("{what}.baseVal.value")).as_f64().unwrap();
    assert_eq!(of(&mut browser, "", "open"), false);
    browser.click(&format!("a[href='{section}']"));
    assert_eq!(of(&mut browser, "", "open"), true);

    // The second band of the lane is the state that takes no time.
    browser.click(&format!("{section} [data-track=lamp] rect:nth-of-type(2)"));
    assert_eq!(of(&mut browser, ".readout", "textContent"), "supply 30 Vlamp STRIKElit FALSEtime 2 s");
    assert_eq!(of(&mut browser, ".state.now", "dataset.state"), "lamp.STRIKE");

    let (width, label) = (pan(&mut browser, "width"), "[data-text=STRIKE]");
    assert_ne!(of(&mut browser, label, "textContent"), "STRIKE");
    (0..2).for_each(|_| browser.click(&format!("{section} button.in")));
    assert_eq!(pan(&mut browser, "width"), 4.0 * width);
    assert_eq!(of(&mut browser, label, "textContent"), "STRIKE");
    let before = pan(&mut browser, "x");
    browser.drag(&format!("{section} .timeline > svg"), -100.0);
    assert!((80.0..120.0).contains(&(before - pan(&mut browser, "x"))));
    browser.click(&format!("{section} button.violation"));
    assert_eq!(of(&mut browser, ".readout", "textContent"), "supply 0 Vlamp DARKlit FALSEtime 2.05 s");
    assert_legible_and_inert(&mut browser);
    browser.click(&format!("{section} button.all"));
    assert_eq!([pan(&mut browser, "x"), pan(&mut browser, "width")], [0.0, width]);

    browser.open(&poecheck(&directory, "review lamp.yaml --set T_ON.max=55ms --format html", 0));
    assert_eq!(browser.evaluate("document.querySelector('td').textContent"), "fixed");
    assert_eq!(
        browser.evaluate("document.querySelector('#diagram-lamp g:not(.key) > [text-decoration]').textContent"),
        "ton_timer: T_ON, 50 ms to 75 ms"
    );
    assert_legible_and_inert(&mut browser);

    std::fs::write(directory.path().join("long.trace"), super::logs::LONG_EVENT).unwrap();
    browser.open(&poecheck(&directory, "replay long.trace --format html", 1));
    assert_eq!(browser.evaluate("document.querySelector('td a').textContent"), "<script>");
    browser.click("#port-0 button.violation");
    let readout = browser.evaluate("document.querySelector('.readout').textContent");
    assert!(readout.as_str().unwrap().contains("logged mark_event"), "{readout}");
    assert_legible_and_inert(&mut browser);

    let one =
        "--property dark-start-keeps-power --property budget-covers-heating --where pse_type=3 --where pd_class=6";
    browser.open(&poecheck(".", &format!("check 802.3bt {one} --format html"), 0));
    assert_legible_and_inert(&mut browser);
    browser.click("#diagram-pse .tag[data-to='pse.POWER_DENIED']");
    assert_eq!(browser.evaluate("document.querySelector('.now').dataset.state"), "pse.POWER_DENIED");
}
