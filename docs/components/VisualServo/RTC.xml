<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:VisualServo:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="VisualServo" rtc:description="Steers an arm's marker to a target, or round a scene's obstacles, with no calibration." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
    <rtc:Configuration rtc:name="arm" rtc:type="string" rtc:defaultValue="ports" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:Or>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>ports</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>jara</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
          </rtc:Or>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="radio" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="jara_units" rtc:type="string" rtc:defaultValue="radians" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:Or>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>radians</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>degrees</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
          </rtc:Or>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="radio" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="scene_file" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="max_speed" rtc:type="string" rtc:defaultValue="1" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="max_acceleration" rtc:type="string" rtc:defaultValue="8" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="lower" rtc:type="string" rtc:defaultValue="-inf" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="upper" rtc:type="string" rtc:defaultValue="inf" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="max_following_rad" rtc:type="double" rtc:defaultValue="0.25" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.001</rtc:LowerBoundary>
            <rtc:UpperBoundary>10.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="timeout_s" rtc:type="double" rtc:defaultValue="0.3" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.01</rtc:LowerBoundary>
            <rtc:UpperBoundary>60.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="time_stamps" rtc:type="string" rtc:defaultValue="sender" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:Or>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>sender</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>arrival</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
          </rtc:Or>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="radio" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="tolerance_px" rtc:type="double" rtc:defaultValue="2" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.05</rtc:LowerBoundary>
            <rtc:UpperBoundary>100.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="path_speed_px_s" rtc:type="double" rtc:defaultValue="60" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>1.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>2000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="probe_rad" rtc:type="double" rtc:defaultValue="0.016" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0001</rtc:LowerBoundary>
            <rtc:UpperBoundary>1.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="probe_s" rtc:type="double" rtc:defaultValue="0.1" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="estimator" rtc:type="string" rtc:defaultValue="kalman" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:Or>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>kalman</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>kii</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
          </rtc:Or>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="radio" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="law" rtc:type="string" rtc:defaultValue="damped" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:Or>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>damped</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>kii</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
          </rtc:Or>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="radio" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="kii_weights" rtc:type="string" rtc:defaultValue="30000" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="kii_rho" rtc:type="double" rtc:defaultValue="0.9" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>1.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="slider.0.01" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="kii_gain" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="log_name" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="features" rtc:portType="DataInPort" rtc:type="RTC::TimedDoubleSeq" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="q" rtc:portType="DataInPort" rtc:type="RTC::TimedDoubleSeq" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="target" rtc:portType="DataInPort" rtc:type="RTC::TimedDoubleSeq" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="scene" rtc:portType="DataInPort" rtc:type="RTC::TimedString" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="qRef" rtc:portType="DataOutPort" rtc:type="RTC::TimedDoubleSeq" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="status" rtc:portType="DataOutPort" rtc:type="RtVision::TimedServoStatus" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:ServicePorts rtc:name="ManipulatorCommonInterface_Common" xsi:type="rtcExt:serviceport_ext" rtcExt:position="RIGHT">
    <rtc:ServiceInterface rtc:name="ManipulatorCommonInterface_Common" rtc:instanceName="ManipulatorCommonInterface_Common" rtc:type="JARA_ARM::ManipulatorCommonInterface_Common" rtc:direction="Required" xsi:type="rtcExt:serviceinterface_ext" />
  </rtc:ServicePorts>
  <rtc:ServicePorts rtc:name="ManipulatorCommonInterface_Middle" xsi:type="rtcExt:serviceport_ext" rtcExt:position="RIGHT">
    <rtc:ServiceInterface rtc:name="ManipulatorCommonInterface_Middle" rtc:instanceName="ManipulatorCommonInterface_Middle" rtc:type="JARA_ARM::ManipulatorCommonInterface_Middle" rtc:direction="Required" xsi:type="rtcExt:serviceinterface_ext" />
  </rtc:ServicePorts>
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
