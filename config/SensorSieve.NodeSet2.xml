<?xml version="1.0" encoding="UTF-8"?>
<!-- The types that the SensorSieve server instantiates for each monitor and sensor. -->
<UANodeSet xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd"
  xmlns:uax="http://opcfoundation.org/UA/2008/02/Types.xsd">
  <NamespaceUris>
    <Uri>urn:sensorsieve</Uri>
  </NamespaceUris>
  <Models>
    <Model ModelUri="urn:sensorsieve" Version="1.1.0" PublicationDate="2026-12-20T00:00:00Z">
      <RequiredModel ModelUri="http://opcfoundation.org/UA/" Version="1.04" PublicationDate="2017-11-22T00:00:00Z"/>
    </Model>
  </Models>
  <Aliases>
    <Alias Alias="Boolean">i=1</Alias>
    <Alias Alias="UInt32">i=7</Alias>
    <Alias Alias="Double">i=11</Alias>
    <Alias Alias="String">i=12</Alias>
    <Alias Alias="DateTime">i=13</Alias>
    <Alias Alias="LocalizedText">i=21</Alias>
    <Alias Alias="Organizes">i=35</Alias>
    <Alias Alias="HasModellingRule">i=37</Alias>
    <Alias Alias="HasTypeDefinition">i=40</Alias>
    <Alias Alias="HasSubtype">i=45</Alias>
    <Alias Alias="HasProperty">i=46</Alias>
    <Alias Alias="HasComponent">i=47</Alias>
    <Alias Alias="HasNotifier">i=48</Alias>
  </Aliases>
  <UADataType NodeId="ns=1;i=3000" BrowseName="1:DeviceHealthEnumeration">
    <DisplayName>DeviceHealthEnumeration</DisplayName>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=29</Reference>
      <Reference ReferenceType="HasProperty">ns=1;i=3001</Reference>
    </References>
    <Definition Name="1:DeviceHealthEnumeration">
      <Field Name="NORMAL" Value="0"/>
      <Field Name="FAILURE" Value="1"/>
      <Field Name="CHECK_FUNCTION" Value="2"/>
      <Field Name="OFF_SPEC" Value="3"/>
      <Field Name="MAINTENANCE_REQUIRED" Value="4"/>
    </Definition>
  </UADataType>
  <UAVariable NodeId="ns=1;i=3001" BrowseName="EnumStrings" ParentNodeId="ns=1;i=3000" DataType="LocalizedText" ValueRank="1">
    <DisplayName>EnumStrings</DisplayName>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
    <Value>
      <uax:ListOfLocalizedText>
        <uax:LocalizedText><uax:Text>NORMAL</uax:Text></uax:LocalizedText>
        <uax:LocalizedText><uax:Text>FAILURE</uax:Text></uax:LocalizedText>
        <uax:LocalizedText><uax:Text>CHECK_FUNCTION</uax:Text></uax:LocalizedText>
        <uax:LocalizedText><uax:Text>OFF_SPEC</uax:Text></uax:LocalizedText>
        <uax:LocalizedText><uax:Text>MAINTENANCE_REQUIRED</uax:Text></uax:LocalizedText>
      </uax:ListOfLocalizedText>
    </Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;i=1000" BrowseName="1:MonitorType">
    <DisplayName>MonitorType</DisplayName>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=1002</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=1003</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=1004</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=1005</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=1006</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=1007</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;i=1001" BrowseName="1:State" ParentNodeId="ns=1;i=1000" DataType="String">
    <DisplayName>State</DisplayName>
    <Description>What the monitor is doing.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1002" BrowseName="1:Reason" ParentNodeId="ns=1;i=1000" DataType="String">
    <DisplayName>Reason</DisplayName>
    <Description>One sentence on the state.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1003" BrowseName="1:FaultCount" ParentNodeId="ns=1;i=1000" DataType="UInt32">
    <DisplayName>FaultCount</DisplayName>
    <Description>The number of raised flags.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1004" BrowseName="1:LastDiagnosis" ParentNodeId="ns=1;i=1000" DataType="DateTime">
    <DisplayName>LastDiagnosis</DisplayName>
    <Description>The end of the last window judged.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1005" BrowseName="1:Heartbeat" ParentNodeId="ns=1;i=1000" DataType="UInt32">
    <DisplayName>Heartbeat</DisplayName>
    <Description>Counts up while the monitor runs.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1006" BrowseName="1:ScreenedCount" ParentNodeId="ns=1;i=1000" DataType="UInt32">
    <DisplayName>ScreenedCount</DisplayName>
    <Description>The sensors that are ok, but only screened.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1007" BrowseName="1:GainTolerance" ParentNodeId="ns=1;i=1000" DataType="Double">
    <DisplayName>GainTolerance</DisplayName>
    <Description>The share by which a gain may be off without a flag.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;i=2000" BrowseName="1:SensorType">
    <DisplayName>SensorType</DisplayName>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2001</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2002</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2003</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2004</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2005</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2006</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2007</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2008</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2009</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2010</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2011</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2012</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2013</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2014</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2015</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2016</Reference>
      <Reference ReferenceType="HasComponent">ns=1;i=2017</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;i=2001" BrowseName="1:Fault" ParentNodeId="ns=1;i=2000" DataType="Boolean">
    <DisplayName>Fault</DisplayName>
    <Description>The sensor reports wrongly.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2002" BrowseName="1:Probability" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>Probability</DisplayName>
    <Description>The probability of a fault, 0 to 1.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2003" BrowseName="1:Kind" ParentNodeId="ns=1;i=2000" DataType="String">
    <DisplayName>Kind</DisplayName>
    <Description>The kind of fault, or empty.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2004" BrowseName="1:DeviceHealth" ParentNodeId="ns=1;i=2000" DataType="ns=1;i=3000">
    <DisplayName>DeviceHealth</DisplayName>
    <Description>The state in the terms of NAMUR NE 107.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2005" BrowseName="1:Estimate" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>Estimate</DisplayName>
    <Description>The reading as trusted sensors reconstruct it.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2006" BrowseName="1:Reason" ParentNodeId="ns=1;i=2000" DataType="String">
    <DisplayName>Reason</DisplayName>
    <Description>The evidence, or why there is none.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2007" BrowseName="1:Witnessed" ParentNodeId="ns=1;i=2000" DataType="Boolean">
    <DisplayName>Witnessed</DisplayName>
    <Description>Other sensors are compared with it; if not, it is only screened.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2008" BrowseName="1:Gain" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>Gain</DisplayName>
    <Description>Its reading over what the others predict; 1 as trained.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2009" BrowseName="1:GainMargin" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>GainMargin</DisplayName>
    <Description>Half the width of the 95% interval of Gain.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2010" BrowseName="1:Lag" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>Lag</DisplayName>
    <Description>The seconds that it runs behind the others.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2011" BrowseName="1:LagMargin" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>LagMargin</DisplayName>
    <Description>Half the width of the 95% interval of Lag.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2012" BrowseName="1:Advice" ParentNodeId="ns=1;i=2000" DataType="String">
    <DisplayName>Advice</DisplayName>
    <Description>What to do: unknown, none, watch, synchronise, recalibrate or repair.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2013" BrowseName="1:RuledOutGain" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>RuledOutGain</DisplayName>
    <Description>The smallest error of gain that is ruled out, as a share.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2014" BrowseName="1:RuledOut" ParentNodeId="ns=1;i=2000" DataType="String">
    <DisplayName>RuledOut</DisplayName>
    <Description>The smallest fault of each kind that is ruled out.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2015" BrowseName="1:Bias" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>Bias</DisplayName>
    <Description>Of a slow sensor, its reading less what the others predict.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2016" BrowseName="1:BiasMargin" ParentNodeId="ns=1;i=2000" DataType="Double">
    <DisplayName>BiasMargin</DisplayName>
    <Description>Half the width of the 95% interval of Bias.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2017" BrowseName="1:Unit" ParentNodeId="ns=1;i=2000" DataType="String">
    <DisplayName>Unit</DisplayName>
    <Description>The unit of Bias and Estimate, or empty.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObject NodeId="ns=1;s=SensorSieve" BrowseName="1:SensorSieve" EventNotifier="1">
    <DisplayName>SensorSieve</DisplayName>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="Organizes" IsForward="false">i=85</Reference>
      <Reference ReferenceType="HasNotifier" IsForward="false">i=2253</Reference>
    </References>
  </UAObject>
</UANodeSet>
