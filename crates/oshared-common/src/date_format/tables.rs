//! The locales with a table of their own (MS-OSHARED 2.4.4.3.1 to 2.4.4.3.7), by format index.

use super::Language;
use Cell::{Is, Long, Short};

pub(super) enum Cell {
    /// The base short date.
    Short,
    /// The base long date.
    Long,
    Is(&'static str),
}

pub(super) fn of(language: Language) -> Option<&'static [Cell]> {
    Some(match language {
        Language::Chinese => CHINESE,
        Language::Hindi => HINDI,
        Language::Japanese => JAPANESE,
        Language::Korean => KOREAN,
        Language::Taiwanese => TAIWANESE,
        Language::Thai => THAI,
        Language::Yi => YI,
        _ => return None,
    })
}

const CHINESE: &[Cell] = &[
    Short,
    Long,
    Is("yyyy年M月d日星期W"),
    Is("yyyy年M月d日"),
    Is("yyyy/M/d"),
    Is("yy.M.d"),
    Is("yyyy年M月d日星期W"),
    Is("yyyy年M月d日"),
    Is("yyyy年M月d日星期W"),
    Is("yyyy年M月"),
    Is("yyyy年M月"),
    Is("h时m分s秒"),
    Is("h时m分"),
    Is("H时m分"),
    Is("h时m分"),
    Is("AMPMh时m分"),
    Is("AMPMh时m分"),
    Is("EEEE年O月A日"),
    Is("EEEE年O月A日星期W"),
    Is("EEEE年O月"),
];

const HINDI: &[Cell] = &[
    Is("aa/o/g"),
    Is("dddd, d MMMM yyyy"),
    Is("dd MMMM yyyy"),
    Is("aa/o/gg"),
    Is("gg-o-aa"),
    Is("d-MMMM-yyyy"),
    Is("aa.o.g"),
    Is("aa MMMM. gg"),
    Is("aa MMMM gg"),
    Is("MMMM YY"),
    Is("MMMM-g"),
    Is("aa/o/g r:i"),
    Is("aa/o/g r:i:c"),
    Is("r:i am/pm"),
    Is("r:i:c am/pm"),
    Is("r:i"),
    Is("r:i:c"),
];

const JAPANESE: &[Cell] = &[
    Short,
    Long,
    Is("ggge年M月d日(aaa)"),
    Is("yyyy年M月d日"),
    Is("yyyy/M/d"),
    Is("gggE年O月A日"),
    Is("EE年O月A日(aaa)"),
    Is("ggge年M月d日"),
    Is("yyyy年M月d日(aaa)"),
    Is("ggge年M月"),
    Is("yyyy年M月"),
    Is("yy/M/d H時m分"),
    Is("yy/M/d H時m分s秒"),
    Is("AMPMh時m分"),
    Is("AMPMh時m分s秒"),
    Is("H時m分"),
    Is("H時m分s秒"),
    Is("ggge年M月d日 aaa曜日"),
];

const KOREAN: &[Cell] = &[
    Short,
    Long,
    Is("yyyy년 M월 d일 aaa요일"),
    Is("yyyy년 M월 d일"),
    Is("yyyy/M/d"),
    Is("yyMMdd"),
    Is("gg yyyy년 M월 d일"),
    Is("gg yyyy년 M월"),
    Is("gg yyyy년 M월 d일"),
    Is("gg yyyy년"),
    Is("yyyy년 M월"),
    Is("yyyy년 M월 d일 AMPM h시 m분"),
    Is("yy년 M월 d일 H시 m분 s초"),
    Is("AMPM h시 m분"),
    Is("AMPM h시 m분 s초"),
    Is("H시 m분"),
    Is("H시 m분 S초"),
];

const TAIWANESE: &[Cell] = &[
    Short,
    Long,
    Is("E年O月A日"),
    Is("e年M月d日"),
    Is("EEEE年O月A日"),
    Is("yyyy年M月d日"),
    Is("E年O月A日星期W"),
    Is("e年M月d日星期W"),
    Is("E年O月A日星期W"),
    Is("EE年O月A日星期W"),
    Is("EEE年O月A日星期W"),
    Is("EEEE年O月A日星期W"),
    Is("yyyy年M月d日星期W"),
    Is("yyyy年M月d日星期W"),
    Is("yyyy年M月d日星期W"),
    Is("EE年O月A日"),
    Is("EEE年O月A日"),
];

const THAI: &[Cell] = &[
    Is("dd/MM/bb"),
    Is(r#""วัน"วววว"ที่" d ดดดด "พ.ศ." bbbb"#),
    Is("d ดดดด bbbb"),
    Is("dd ดดด bb"),
    Is("dd/MM/bbbb"),
    Is("ดดดด bb"),
    Is(r#"dd/MM/bb HH:mm "น.""#),
    Is(r#"dd/MM/bb HH:mm:ss "น.""#),
    Is("วว/ดด/ปป"),
    Is(r#""วัน"วววว"ที่" ว ดดดด "พ.ศ." ปปปป"#),
    Is("ว ดดดด ปปปป"),
    Is("ดดด ปป"),
    Is("ดดดด ปป"),
    Is(r#"วว/ดด/ปป มม:นน "น.""#),
    Is(r#"วว/ดด/ปปปป มม:นน:ทท "น.""#),
    Is(r#"มม:นน "น.""#),
    Is(r#"มม:นน:ทท "น.""#),
];

const YI: &[Cell] = &[
    Short,
    Is("yyyy\u{A20E}M\u{A1AA}d\u{A44D}, w"),
    Is("yyyy\u{A20E}M\u{A1AA}d\u{A44D}"),
    Is("yyyy.MM.dd"),
    Is("yyyy/M/d"),
    Is("yy.M.d"),
    Is("yyyy/MM/dd"),
    Is("yyyy-MM-dd"),
    Is("yyyy\u{A20E}M\u{A1AA}d\u{A44D}"),
    Is("yyyy\u{A20E}M\u{A1AA}"),
    Is("yyyy\u{A20E}M\u{A1AA}"),
    Is("yyyy/M/d HH:mm"),
    Is("yyyy/M/d HH:mm:ss"),
    Is("h:mm AMPM"),
    Is("h:mm:ss AMPM"),
    Is("HH:mm"),
    Is("HH:mm:ss"),
];
