use poecheck_traces::{DateOrder, Directive, NoteKind, ReadOptions, Record};

use crate::reading::*;

#[test]
fn tables_of_many_shapes_give_the_same_events() {
    for text in [
        "time,port,event,power\n1.45,3,draw,9.5W\n",
        "Bench 4\n\nsep=;\nTime [ms];Interface;Event Name;Power (W)\n1450;3;Draw;9,5\n;;;\n",
        "t\tport\tevent\tpower\nms\t\t\tmW\n1,450.0\t3.0\tdraw\t9500\n",
        "# timeMs,portId,eventType,power_mW\n1.45E+03,3,draw,9500\n",
        "\"event\",\"note\",\"value\",\"port\",\"time\"\n\"draw\",\"a \"\"long\"\",\nnote\",\"9.5 W\",\"3\",\"1.45\"\n",
        "time (ms);event;details\n1450;draw;port=3 power=9,5W\n",
        "# time_ms\tevent\tdetails\n1450\tdraw\tport=3 power=9.5W\n",
        "1,45;port=3;draw;power=9,5W;;\n",
        "time,event,details\n1.45,draw,port=3 power=9.5W\nTotal,,\n",
        "{\"ts\": \"1450ms\", \"port\": \"3\", \"event\": \"draw\", \"power\": \"9.5W\", \"class\": null}\n",
        "[\n  {\n    \"time_ms\": 1450,\n    \"port\": 3,\n    \"event\": \"draw\",\n    \"fields\": {\"power_w\": 9.5},\n  }\n]\n",
    ] {
        assert_eq!(lines(&records(text)), ["1.450000 port=3 draw power=9.5W"], "{text}");
    }
}

#[test]
fn a_json_time_keeps_its_last_digit() {
    assert_eq!(events(&records("{\"time\":0.4500,\"event\":\"denied\"}\n"))[0].uncertainty.0, 100);
}

#[test]
fn a_table_may_hold_directives_and_reboots() {
    let read = records("@records power_up\ntime,port,event\n5.0,1,power_up\n0.0,,reboot\n1.0,1,power_up\n");
    assert!(
        matches!(&read[0], Record::Directive { directive: Directive::Records(names), .. } if *names == ["power_up"])
    );
    assert_eq!((reboots(&read), gaps(&read)), (vec![4], vec![-4_000_000]));
}

#[test]
fn an_unknown_column_is_left_out_with_one_warning() {
    let read = records("time,event,signatur\n1.0,class_event,4\n2.0,class_event,4\n");
    assert!(matches!(&read[0], Record::Note(note) if note.text.contains("did you mean `signature`?")));
    assert_eq!((notes(&read, NoteKind::Warning).len(), events(&read).len()), (1, 2));
}

#[test]
fn what_could_be_read_two_ways_is_refused() {
    for (text, cause) in [
        ("time,event,power\n1.0,draw,9.5\n", "with a unit"),
        ("time,event,power (mA)\n1.0,draw,9.5\n", "does not suit"),
        ("time,event\n1,5,denied\n", "3 cells and the header 2"),
        ("time;event;power (mW)\n1,5;draw;12.500\n", "decimals or thousands"),
        ("time,port,event\n1.0,,denied\n", "no port"),
        ("time,event\n1772442000450,denied\n", "may not be in seconds"),
        ("timestamp,event\n46083.375005,denied\n", "may not be in seconds"),
        ("time,event\n01/02/2026 09:00:00,denied\n", "day first or month first"),
        ("time,event\n1.0,\"denied\n", "never closed"),
        ("\n{\"time\":1,\"event\":\"denied\",\"time\":2}\n", "given twice"),
        ("{\"time\":1,\"event\":\"denied\",\"port\":2}\n{\"time\":2,\"event\":\"denied\",\"port\":null}\n", "no port"),
    ] {
        let error = error(text);
        assert!(error.line == 2 && error.cause.contains(cause), "{error}");
    }
}

#[test]
fn the_date_order_is_an_option_or_follows_from_an_earlier_date() {
    let day = 86_400_000_000;
    let text = "date,time,event\n01/02/2026,09:00:00,denied\n02/02/2026,9:00:00 AM,denied\n";
    for (order, days) in [(DateOrder::DayFirst, 1), (DateOrder::MonthFirst, 31)] {
        let options = ReadOptions { date_order: Some(order), ..ReadOptions::default() };
        assert_eq!(gaps(&try_records(text, &options).unwrap()), [days * day]);
    }
    assert_eq!(gaps(&records("time,event\n31/01/2026 09:00:00,denied\n01/02/2026 09:00:00,denied\n")), [day]);
}

#[test]
fn a_bare_number_that_ends_the_file_is_whole_if_it_is_as_long_as_the_one_above() {
    for (above, last, count) in [("9500", "9700", 2), ("9500", "97", 1), ("95.25", "9.75", 2), ("95.25", "97.2", 1)] {
        let read = records(format!("time,event,power_mw\n1.0,draw,{above}\n2.0,draw,{last}"));
        assert_eq!((events(&read).len(), notes(&read, NoteKind::Warning).len()), (count, 2 - count), "{last}");
    }
}

#[test]
fn an_lldp_row_keeps_every_field() {
    let read = records("{\"time\":1,\"event\":\"lldp\",\"from\":\"PD\",\"type\":2,\"autoclass_request\":true}\n");
    assert_eq!(untimed(&read), ["port=1 lldp from=pd type=2 autoclass_request=yes"]);
}

#[test]
fn a_quoted_first_cell_is_data_if_the_row_holds_an_event() {
    let rows = "\"# 2 slow\",1.0,denied\n\"@home\",2.0,denied\n\"# two\nlines\",3.0,denied\n# off,4.0,denied\n\"# a, b\",,\n\"@start idle\",,\n";
    let read = records(format!("note,time,event\n{rows}"));
    assert_eq!(events(&read).iter().map(|event| event.line).collect::<Vec<_>>(), [2, 3, 4]);
    assert!(matches!(read.last(), Some(Record::Directive { directive: Directive::Start(_), .. })));
}

#[test]
fn the_columns_of_an_open_event_are_its_fields() {
    let read = records("time,event,available (W),vendor\n1.0,cdp,7,acme\n");
    assert_eq!(untimed(&read), ["port=1 cdp available=7W vendor=acme"]);
}
