<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="SurveyCalibrator" rtc:description="Calibrates a building's cameras into one frame, by sending surveying robots round them." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
    <rtc:Configuration rtc:name="dialect" rtc:type="string" rtc:defaultValue="official" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:Or>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>official</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>OpenVGR</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>rsdlab</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>hrpsys</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
          </rtc:Or>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="radio" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="site" rtc:type="string" rtc:defaultValue="sim:town" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="survey_name" rtc:type="string" rtc:defaultValue="survey" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="stops_per_visit" rtc:type="int" rtc:defaultValue="12" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>4</rtc:LowerBoundary>
            <rtc:UpperBoundary>100</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="revisit" rtc:type="int" rtc:defaultValue="1" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:Or>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>0</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>1</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
          </rtc:Or>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="radio" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="blinks" rtc:type="int" rtc:defaultValue="3" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>1</rtc:LowerBoundary>
            <rtc:UpperBoundary>10</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="settle_s" rtc:type="double" rtc:defaultValue="0.2" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>10.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="timeout_s" rtc:type="double" rtc:defaultValue="180" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>1.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>3600.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="distance_mm" rtc:type="double" rtc:defaultValue="2" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>1000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="distance_ppm" rtc:type="double" rtc:defaultValue="2" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>1000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="angle_arcsec" rtc:type="double" rtc:defaultValue="5" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>1000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="tilt_arcsec" rtc:type="double" rtc:defaultValue="60" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>1000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="prism_mm" rtc:type="double" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>1000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="images" rtc:portType="DataInPort" rtc:type="Img::TimedMultiCameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="camera_image" rtc:portType="DataInPort" rtc:type="Img::TimedCameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="bgr_image" rtc:portType="DataInPort" rtc:type="RTC::CameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="done" rtc:portType="DataInPort" rtc:type="RtVision::TimedCommandDone" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="sightings" rtc:portType="DataInPort" rtc:type="RtVision::TimedSightings" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="drive" rtc:portType="DataOutPort" rtc:type="RtVision::TimedDriveCommand" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="leds" rtc:portType="DataOutPort" rtc:type="RtVision::TimedLedCommand" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="sight" rtc:portType="DataOutPort" rtc:type="RtVision::TimedSightCommand" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="progress" rtc:portType="DataOutPort" rtc:type="RtVision::TimedSurveyProgress" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
