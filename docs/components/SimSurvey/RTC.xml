<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:SimSurvey:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="SimSurvey" rtc:description="The paper's hall with its three cameras, and the robots that survey them." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
    <rtc:Configuration rtc:name="speed_m_s" rtc:type="double" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>100.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="frame_rate" rtc:type="double" rtc:defaultValue="5" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.1</rtc:LowerBoundary>
            <rtc:UpperBoundary>100.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="memory" rtc:type="string" rtc:defaultValue="sim-survey.json" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="drive" rtc:portType="DataInPort" rtc:type="RtVision::TimedDriveCommand" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="leds" rtc:portType="DataInPort" rtc:type="RtVision::TimedLedCommand" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="sight" rtc:portType="DataInPort" rtc:type="RtVision::TimedSightCommand" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="done" rtc:portType="DataOutPort" rtc:type="RtVision::TimedCommandDone" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="sightings" rtc:portType="DataOutPort" rtc:type="RtVision::TimedSightings" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="images" rtc:portType="DataOutPort" rtc:type="Img::TimedMultiCameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
