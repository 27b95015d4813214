<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:ObjectTracker:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="ObjectTracker" rtc:description="Finds and follows the robots and the ball in the field's cloud." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
    <rtc:Configuration rtc:name="team_colors" rtc:type="string" rtc:defaultValue="blue,yellow" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="ball_color" rtc:type="string" rtc:defaultValue="orange" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="ball_diameter_m" rtc:type="double" rtc:defaultValue="0.06" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>2.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="slider.0.01" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="min_height_m" rtc:type="double" rtc:defaultValue="0.22" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>2.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="slider.0.01" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="max_height_m" rtc:type="double" rtc:defaultValue="0.5" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>2.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="slider.0.01" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="min_width_m" rtc:type="double" rtc:defaultValue="0.1" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>2.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="slider.0.01" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="max_width_m" rtc:type="double" rtc:defaultValue="0.24" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>2.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="slider.0.01" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="memory_s" rtc:type="double" rtc:defaultValue="2" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>60.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="bounds" rtc:type="string" rtc:defaultValue="-2.5,2.5,-1.8,1.8,0.01,1" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="address" rtc:type="string" rtc:defaultValue="127.0.0.1:10006" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="interface" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="ttl" rtc:type="int" rtc:defaultValue="1" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0</rtc:LowerBoundary>
            <rtc:UpperBoundary>255</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="pc" rtc:portType="DataInPort" rtc:type="PointCloudTypes::PointCloud" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="objects" rtc:portType="DataOutPort" rtc:type="RtVision::TimedFieldObjects" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
