use oxocfg_views::{XmlColumn, XmlOrder, XmlView};
use proptest::prelude::*;
use test_support::{codes, utf16};

const TIMELINE: &str = "<?xml version=\"1.0\"?>\r\n<view type=\"timeline\">
    <viewname>R&amp;D</viewname><zoomlevel>2</zoomlevel>
    <filter>\"urn:schemas:httpmail:read\" = 0</filter>
    <column><name>HREF</name><prop>DAV:href</prop></column>
    <column><heading>Flag</heading><type>i4</type><width> 18 </width>
        <prop>http://schemas.microsoft.com/mapi/proptag/0x10900003</prop></column>
    <orderby><order><prop>a</prop><sort>desc</sort></order><order><prop>b</prop></order></orderby>
    <groupby><order><heading>C</heading><prop>c</prop><sort>asc</sort></order></groupby>
</view>\r\n";

#[test]
fn a_view_is_read_and_written_back_in_either_encoding() {
    for bytes in [TIMELINE.into(), utf16(TIMELINE)] {
        let view = XmlView::from_bytes(&bytes).unwrap();
        assert_eq!((view.name(), view.view_type()), (Some("R&D"), Some("timeline")));
        assert_eq!(view.filter(), Some("\"urn:schemas:httpmail:read\" = 0"));
        let columns =
            view.columns().iter().map(|c| (c.header.as_deref(), c.property_id(), c.width));
        assert!(columns.eq([(None, None, None), (Some("Flag"), Some(0x1090), Some(18))]));
        let sort =
            view.sort().iter().map(|order| (order.column.property.as_str(), order.descending));
        assert!(sort.eq([("a", true), ("b", false)]));
        assert_eq!(view.groups(), [XmlOrder::new(XmlColumn::new("C", "c"), false)]);
        assert_eq!((view.to_bytes().unwrap(), view.check()), (bytes, vec![]));
    }
}

#[test]
fn another_root_is_refused_and_a_column_needs_a_property() {
    let error = XmlView::from_bytes(b"<views/>").unwrap_err();
    assert_eq!(error.to_string(), "XML view: the root is <views>, not <view>");
    let view = XmlView::from_bytes(b"<view><column/></view>").unwrap();
    assert_eq!(codes(&view.check()), ["views.column-without-property"]);
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn a_built_view_is_read_back(
        [name, header, filter] in prop::array::uniform3("[a-z<&\"'][ <>&\r\nЖ]{0,6}"),
        width: Option<u32>,
        descending: bool,
    ) {
        let mut column = XmlColumn::new(header, "urn:schemas:httpmail:subject");
        column.width = width;
        let (order, columns) = ([XmlOrder::new(column.clone(), descending)], [column]);
        let built = XmlView::table(&name, &columns, &[], &order, Some(&filter)).unwrap();
        let view = XmlView::from_bytes(&built.to_bytes().unwrap()).unwrap();
        prop_assert_eq!((view.name(), view.filter()), (Some(&*name), Some(&*filter)));
        prop_assert_eq!((&view.columns()[1..], view.sort()), (&columns[..], &order[..]));
    }
}
