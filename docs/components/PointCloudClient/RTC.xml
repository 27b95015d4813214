<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:PointCloudClient:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="PointCloudClient" rtc:description="Merges the newest frame of each point-cloud server into one cloud." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
    <rtc:Configuration rtc:name="addresses" rtc:type="string" rtc:defaultValue="127.0.0.1:11001,127.0.0.1:11002,127.0.0.1:11003,127.0.0.1:11004" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="interface" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="timeout_s" rtc:type="double" rtc:defaultValue="0.3" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.05</rtc:LowerBoundary>
            <rtc:UpperBoundary>3600.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="wait_s" rtc:type="double" rtc:defaultValue="0.01" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>1.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="record" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="pc" rtc:portType="DataOutPort" rtc:type="PointCloudTypes::PointCloud" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="status" rtc:portType="DataOutPort" rtc:type="RtVision::TimedServerStatuses" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
