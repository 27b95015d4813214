<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:Viewer:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="Viewer" rtc:description="Shows the field live in a browser." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
    <rtc:Configuration rtc:name="host" rtc:type="string" rtc:defaultValue="127.0.0.1" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="port" rtc:type="int" rtc:defaultValue="8080" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0</rtc:LowerBoundary>
            <rtc:UpperBoundary>65535</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="refresh_rate" rtc:type="double" rtc:defaultValue="15" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>1.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>60.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="slider.1" />
    </rtc:Configuration>
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="pc" rtc:portType="DataInPort" rtc:type="PointCloudTypes::PointCloud" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="objects" rtc:portType="DataInPort" rtc:type="RtVision::TimedFieldObjects" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="status" rtc:portType="DataInPort" rtc:type="RtVision::TimedServerStatuses" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="images" rtc:portType="DataInPort" rtc:type="Img::TimedMultiCameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
