<p:properties xmlns:p='http://schemas.microsoft.com/office/2006/metadata/properties'
  xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>
  <p:documentManagement xmlns='urn:a'>
    <CaseCode>K-1</CaseCode>
    <Notes>a &lt; b</Notes>
    <Done>true</Done>
    <Share>0.25</Share>
    <Cost>9.5</Cost>
    <Due>2020-02-29T00:00:00Z</Due>
    <Stage>Final</Stage>
    <Regions><Value>N</Value><Value>S</Value></Regions>
    <Tags><Value>Own</Value></Tags>
    <Parent>3</Parent>
    <Related><Value>15</Value><Value>16</Value></Related>
    <Owner><UserInfo><DisplayName>Ann</DisplayName><AccountId>7</AccountId><AccountType/></UserInfo></Owner>
    <Readers>
      <UserInfo><DisplayName>Ann</DisplayName><AccountId>7</AccountId><AccountType/></UserInfo>
      <UserInfo><DisplayName>Bo</DisplayName><AccountId>8</AccountId><AccountType/></UserInfo>
    </Readers>
    <Link><Url>http://a/b, c</Url><Description>d, e</Description></Link>
    <Topic><Terms xmlns='http://schemas.microsoft.com/office/infopath/2007/PartnerControls'>
      <TermInfo><TermName>Law</TermName><TermId>00000000-0000-0000-0000-0000000000a1</TermId></TermInfo>
    </Terms></Topic>
    <Extra i:nil='true'/>
    <Notes xmlns='urn:b'>other namespace</Notes>
  </p:documentManagement>
</p:properties>
