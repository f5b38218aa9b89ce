<ct:contentTypeSchema ct:_='' ma:_='' ma:contentTypeName='Отчёт' ma:contentTypeID='0x010102'
  ma:contentTypeVersion='4' ma:contentTypeDescription='A report' ma:contentTypeScope=''
  ma:versionID='0123456789abcdef0123456789abcdef'
  xmlns:ct='http://schemas.microsoft.com/office/2006/metadata/contentType'
  xmlns:ma='http://schemas.microsoft.com/office/2006/metadata/properties/metaAttributes'
  xmlns:dms='http://schemas.microsoft.com/office/2006/documentManagement/types'
  xmlns:pc='http://schemas.microsoft.com/office/infopath/2007/PartnerControls'
  xmlns:x='http://www.w3.org/2001/XMLSchema'>
  <x:schema targetNamespace='http://schemas.microsoft.com/office/2006/metadata/properties'
    ma:root='true' ma:fieldsID='f' xmlns:a='urn:a' xmlns:b='urn:b'>
    <x:import namespace='urn:a'/>
    <x:import namespace='urn:b'/>
    <x:element name='properties'><x:complexType><x:sequence>
    <x:element name='documentManagement'><x:complexType><x:all>
      <x:element ref='a:CaseCode'/>
      <x:element ref='a:Notes' minOccurs='0'/>
      <x:element ref='a:Done' minOccurs='0'/>
      <x:element ref='a:Share' minOccurs='0'/>
      <x:element ref='a:Cost' minOccurs='0'/>
      <x:element ref='a:Due' minOccurs='0'/>
      <x:element ref='a:Stage' minOccurs='0'/>
      <x:element ref='a:Regions' minOccurs='0'/>
      <x:element ref='a:Tags' minOccurs='0'/>
      <x:element ref='a:Parent' minOccurs='0'/>
      <x:element ref='a:Related' minOccurs='0'/>
      <x:element ref='a:Owner' minOccurs='0'/>
      <x:element ref='a:Readers' minOccurs='0'/>
      <x:element ref='a:Link' minOccurs='0'/>
      <x:element ref='a:Topic' minOccurs='0'/>
      <x:element ref='a:Extra' minOccurs='0'/>
      <x:element ref='b:Notes' minOccurs='0'/>
    </x:all></x:complexType></x:element>
    </x:sequence></x:complexType></x:element>
  </x:schema>
  <x:schema targetNamespace='urn:a'>
    <x:element name='CaseCode' ma:index='0' ma:internalName='Case_x0020_Code' ma:displayName='Case' ma:indexed='true' ma:Novel='x'>
      <x:simpleType><x:restriction base='dms:Text'><x:maxLength value='20'/></x:restriction></x:simpleType>
    </x:element>
    <x:element name='Notes' nillable='true' ma:index='1' ma:internalName='Notes'>
      <x:simpleType><x:restriction base='dms:Note'/></x:simpleType>
    </x:element>
    <x:element name='Done' nillable='true' ma:index='2' ma:internalName='Done' ma:default='0'>
      <x:simpleType><x:restriction base='dms:Boolean'/></x:simpleType>
    </x:element>
    <x:element name='Share' nillable='true' ma:index='3' ma:internalName='Share' ma:percentage='TRUE' ma:decimals='2'>
      <x:simpleType><x:restriction base='dms:Number'/></x:simpleType>
    </x:element>
    <x:element name='Cost' nillable='true' ma:index='4' ma:internalName='Cost' ma:LCID='1049'>
      <x:simpleType><x:restriction base='dms:Currency'/></x:simpleType>
    </x:element>
    <x:element name='Due' nillable='true' ma:index='5' ma:internalName='Due' ma:format='DateOnly'>
      <x:simpleType><x:restriction base='dms:DateTime'/></x:simpleType>
    </x:element>
    <x:element name='Stage' nillable='true' ma:index='6' ma:internalName='Stage'>
      <x:simpleType><x:union memberTypes='dms:Text'><x:simpleType><x:restriction base='dms:Choice'><x:enumeration value='Draft'/><x:enumeration value='Final'/></x:restriction></x:simpleType></x:union></x:simpleType>
    </x:element>
    <x:element name='Regions' nillable='true' ma:index='7' ma:internalName='Regions' ma:requiredMultiChoice='true'>
      <x:complexType><x:complexContent><x:extension base='dms:MultiChoice'><x:sequence><x:element name='Value' maxOccurs='unbounded'><x:simpleType><x:restriction base='dms:Choice'><x:enumeration value='N'/><x:enumeration value='S'/></x:restriction></x:simpleType></x:element></x:sequence></x:extension></x:complexContent></x:complexType>
    </x:element>
    <x:element name='Tags' nillable='true' ma:index='8' ma:internalName='Tags'>
      <x:complexType><x:complexContent><x:extension base='dms:MultiChoiceFillIn'><x:sequence><x:element name='Value' maxOccurs='unbounded'><x:simpleType><x:union memberTypes='dms:Text'><x:simpleType><x:restriction base='dms:Choice'><x:enumeration value='T'/></x:restriction></x:simpleType></x:union></x:simpleType></x:element></x:sequence></x:extension></x:complexContent></x:complexType>
    </x:element>
    <x:element name='Parent' nillable='true' ma:index='9' ma:internalName='Parent' ma:list='{00000000-0000-0000-0000-000000000005}' ma:showField='Title' ma:web='00000000-0000-0000-0000-000000000006'>
      <x:simpleType><x:restriction base='dms:Lookup'/></x:simpleType>
    </x:element>
    <x:element name='Related' nillable='true' ma:index='10' ma:internalName='Related' ma:hidden='true'>
      <x:complexType><x:complexContent><x:extension base='dms:MultiChoiceLookup'><x:sequence><x:element name='Value' type='dms:Lookup'/></x:sequence></x:extension></x:complexContent></x:complexType>
    </x:element>
    <x:element name='Owner' nillable='true' ma:index='11' ma:internalName='Owner'>
      <x:complexType><x:complexContent><x:extension base='dms:User'><x:sequence><x:element name='UserInfo'/></x:sequence></x:extension></x:complexContent></x:complexType>
    </x:element>
    <x:element name='Readers' nillable='true' ma:index='12' ma:internalName='Readers'>
      <x:complexType><x:complexContent><x:extension base='dms:UserMulti'><x:sequence><x:element name='UserInfo'/></x:sequence></x:extension></x:complexContent></x:complexType>
    </x:element>
    <x:element name='Link' nillable='true' ma:index='13' ma:internalName='Link'>
      <x:complexType><x:complexContent><x:extension base='dms:URL'><x:sequence><x:element name='Url'/></x:sequence></x:extension></x:complexContent></x:complexType>
    </x:element>
    <x:element name='Topic' nillable='true' ma:index='14' ma:internalName='Topic' ma:taxonomy='true' ma:taxonomyFieldName='T' ma:open='false' ma:isKeyword='false'
      ma:fieldId='{00000000-0000-0000-0000-000000000001}' ma:sspId='00000000-0000-0000-0000-000000000002'
      ma:termSetId='00000000-0000-0000-0000-000000000003' ma:anchorId='00000000-0000-0000-0000-000000000000'>
      <x:complexType><x:sequence><x:element ref='pc:Terms'/></x:sequence></x:complexType>
    </x:element>
    <x:element name='Extra' nillable='true' ma:index='15' ma:internalName='Extra'>
      <x:simpleType><x:restriction base='dms:Unknown'/></x:simpleType>
    </x:element>
  </x:schema>
  <x:schema targetNamespace='urn:b'>
    <x:element name='Notes' nullable='true' index='16' internalName='Notes0' type='dms:Text'/>
  </x:schema>
  <x:schema targetNamespace='http://schemas.openxmlformats.org/package/2006/metadata/core-properties'/>
</ct:contentTypeSchema>
