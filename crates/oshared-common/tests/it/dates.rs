//! Expected formats are worked from the specification's text, not taken from Office.

use oshared_common::{DateLocale, FormatIndex};
use proptest::prelude::*;

const AMERICAN: DateLocale = DateLocale {
    lcid: 0x0409,
    short_date: "M/d/yyyy",
    long_date: "dddd, MMMM dd, yyyy",
    time: "h:mm:ss tt",
    time_separator: ":",
};

fn all_formats(locale: DateLocale) -> Vec<String> {
    (0..=u8::MAX).filter_map(|index| locale.format(FormatIndex(index)).ok()).collect()
}

#[track_caller]
fn expect(lcid: u32, long_date: &str, formats: &[(u8, &str)]) {
    let locale = DateLocale { lcid, long_date, short_date: "dd.MM.yyyy", ..AMERICAN };
    for &(index, format) in formats {
        assert_eq!(locale.format(FormatIndex(index)).unwrap(), format, "{lcid:#x}, index {index}");
    }
}

#[test]
fn american_english() {
    let expected = "M/d/yyyy|dddd, MMMM dd, yyyy|MMMM d, yyyy|M/d/yy|yyyy-MM-dd|d-MMM-yy|M.d.yyyy|\
        MMM d, yy|d MMMM yyyy|MMMM  yy|MMM-yy|M/d/yyyy h:mm tt|M/d/yyyy h:mm:ss tt|h:mm am/pm|\
        h:mm:ss am/pm|HH:mm|HH:mm:ss";
    assert_eq!(all_formats(AMERICAN).join("|"), expected);
    let error = AMERICAN.format(FormatIndex(17)).unwrap_err();
    assert_eq!(error.to_string(), "format index: locale 0x0409 has no format 17");
}

#[test]
fn other_base_formats() {
    let locale = DateLocale {
        lcid: 0x1C09,
        short_date: "yy-MM-dd",
        long_date: "dddd d MMMM yyyy",
        time: "H.mm' and 'ss",
        time_separator: ".",
    };
    let formats = all_formats(locale);
    assert_eq!(formats[2..7], ["d MMMM yyyy", "yyyy-MM-dd", "yyyy-MM-dd", "yy-MMM-d", "yy/MM/dd"]);
    assert_eq!([&formats[11], &formats[16]], ["yy-MM-dd H.mm", "HH.mm.ss"]);
    expect(0x0809, "", &[(8, "dd/MM/yy")]);
    expect(0x0C01, "", &[(8, "d MMMM yyyy")]);
    expect(0x040D, "dddd dd MMMM yyyy", &[(7, "d MMM yy"), (8, "d MMMM, yyyy")]);
}

#[test]
fn locales_with_a_table() {
    for (lcid, count, index, format) in [
        (0x0804, 20, 19, "EEEE年O月"),
        (0x0002_0804, 20, 0, "M/d/yyyy"),
        (0x0439, 17, 12, "aa/o/g r:i:c"),
        (0x0411, 18, 17, "ggge年M月d日 aaa曜日"),
        (0x0412, 17, 16, "H시 m분 S초"),
        (0x0404, 17, 7, "e年M月d日星期W"),
        (0x0478, 17, 1, "yyyyꈎMꆪdꑍ, w"),
    ] {
        let formats = all_formats(DateLocale { lcid, ..AMERICAN });
        assert_eq!((formats.len(), formats[index].as_str()), (count, format), "{lcid:#x}");
    }
}

#[test]
fn thai() {
    let expected = concat!(
        r#"dd/MM/bb|"วัน"วววว"ที่" d ดดดด "พ.ศ." bbbb|d ดดดด bbbb|dd ดดด bb|dd/MM/bbbb|ดดดด bb|"#,
        r#"dd/MM/bb HH:mm "น."|dd/MM/bb HH:mm:ss "น."|วว/ดด/ปป|"วัน"วววว"ที่" ว ดดดด "พ.ศ." ปปปป|"#,
        r#"ว ดดดด ปปปป|ดดด ปป|ดดดด ปป|วว/ดด/ปป มม:นน "น."|วว/ดด/ปปปป มม:นน:ทท "น."|"#,
        r#"มม:นน "น."|มม:นน:ทท "น.""#,
    );
    assert_eq!(all_formats(DateLocale { lcid: 0x041E, ..AMERICAN }).join("|"), expected);
}

#[test]
fn exceptions_that_set_a_format() {
    expect(0x0414, "", &[(5, "d. MMM. yyyy"), (6, "d/m yyyy"), (8, "yyyy.mm.dd"), (10, "d. MMM.")]);
    expect(0x0814, "", &[(5, "d-MMM-yy")]); // Nynorsk has none
    expect(0x0406, "", &[(1, "d. MMMM yyyy"), (4, "yyyy-MM-dd"), (10, "dd/MM yyyy")]);
    expect(0x0C0C, "", &[(3, "yy MM dd")]);
    expect(0x040C, "", &[(3, "dd.MM.yy")]); // nor has French in France
    expect(0x0807, "", &[(5, "yy-MM-dd"), (7, "dd. MMM. yyyy")]);
    expect(0x040E, "", &[(7, "yy. MMM. dd."), (8, "’yy MMM."), (14, "am/pm h:mm:ss")]);
    expect(0x0415, "", &[(7, "dd MM yy")]);
    expect(0x041D, "", &[(1, "dddd 'den 'd MMMM yyyy"), (7, "d MMM -yy"), (14, "h.mm")]);
    expect(0x042A, "", &[(6, "d-MMMM-yy")]);
    for lcid in [0x0451, 0x0851] {
        expect(lcid, "", &[(5, "yy-M-d"), (7, "yyyy.MM.dd"), (10, "yyyy.M")]);
    }
}

#[test]
fn exceptions_that_edit_a_format() {
    expect(0x0405, "d. MMMM yyyy", &[(9, "MMMM ’yy")]);
    expect(0x0413, "dddd d MMMM yyyy", &[(9, "MMMM ’yy")]);
    expect(0x040E, "yyyy. MMMM d.", &[(9, "’yy MMMM ")]);
    expect(0x040B, "d. MMMM'ta 'yyyy", &[(5, "d-MMMk-yy"), (7, "d. MMMk' 'yy"), (10, "MMMk-yy")]);
    let italian = [(5, "d-MMM.-yy"), (7, "d MMM. yy"), (8, "MMM. ’yy"), (9, "MMMM ’yy")];
    expect(0x0410, "dddd d MMMM yyyy", &italian);
    expect(0x0410, "d MMMM. yyyy", &[(7, "d MMM. yy")]);
    expect(0x0411, "gg yy'年'M'月' dddd", &[(1, "gggee'年'M'月' aaa曜日")]);
    expect(0x0411, "gg y/gg yyyy", &[(1, "ggge/gg yyyy")]);
    expect(0x0412, "yyyy'년' M'월' d'일' dddd", &[(1, "yyyy'년' M'월' d'일' aaa요일")]);
    expect(0x0427, "yyyy 'm.' MMMM d 'd.'", &[(9, "yy 'm.' MMMM")]);
    expect(0x0416, "dddd, d 'de' MMMM 'de' yyyy", &[(7, "d MMM yy")]);
    expect(0x0419, "d MMMM yyyy 'г.'", &[(9, "MMMM yy")]);
    expect(0x0C0A, "dddd, dd' de 'MMMM' de 'yyyy", &[(7, "d MMM yy"), (9, "MMMM' de 'yyyy")]);
    expect(0x0C0A, "d MMMM 'del' yyyy", &[(7, "d MMM 'del' yy")]);
    expect(0x0843, "yyyy 'йил' d-MMMM.", &[(7, "yy 'йил' d-MMM")]);
    expect(0x0443, "yyyy d-MMMM.", &[(7, "yy d-MMM.")]); // Latin script
}

#[test]
fn exceptions_that_add_a_weekday() {
    for (lcid, format) in [
        (0x043F, "d MMMM, dddd"),
        (0x0453, "dddd d MMMM"),
        (0x0454, "dddd'ທີ່' d MMMM"),
        (0x0451, "d MMMM'\u{200B}'dddd"),
        (0x0851, "d MMMM"),
    ] {
        expect(lcid, "d MMMM", &[(1, format)]);
        expect(lcid, "dddd MMMM", &[(1, "dddd MMMM")]);
    }
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn any_base_format_gives_17_formats_or_more(lcid in 0x400..0x480u32, base in "[dMyseg年' .,/]{0,24}") {
        let base = base.as_str();
        let locale = DateLocale { lcid, short_date: base, long_date: base, time: base, ..AMERICAN };
        prop_assert!((17..=20).contains(&all_formats(locale).len()));
    }
}
