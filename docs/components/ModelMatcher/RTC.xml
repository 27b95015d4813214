<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:ModelMatcher:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="ModelMatcher" rtc:description="Finds 3D models in the clouds of a stereo pair or a depth camera, and gives their poses." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
    <rtc:Configuration rtc:name="picture" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="models" rtc:type="string" rtc:defaultValue="sim:bracket" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="model_units" rtc:type="string" rtc:defaultValue="m" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="overlay" rtc:portType="DataOutPort" rtc:type="RTC::CameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="found" rtc:portType="DataOutPort" rtc:type="RTC::TimedBoolean" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="pose" rtc:portType="DataOutPort" rtc:type="RTC::TimedPose3D" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="results" rtc:portType="DataOutPort" rtc:type="RTC::TimedDoubleSeq" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="model_names" rtc:portType="DataOutPort" rtc:type="RTC::TimedString" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="model_pc" rtc:portType="DataOutPort" rtc:type="PointCloudTypes::PointCloud" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="pc" rtc:portType="DataInPort" rtc:type="PointCloudTypes::PointCloud" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="cloud" rtc:portType="DataInPort" rtc:type="RTC::PointCloud" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
