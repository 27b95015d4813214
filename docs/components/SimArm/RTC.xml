<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:SimArm:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="SimArm" rtc:description="A simulated UR5 with a red marker on its hand, beside a box." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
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
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="qRef" rtc:portType="DataInPort" rtc:type="RTC::TimedDoubleSeq" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="fault" rtc:portType="DataInPort" rtc:type="RTC::TimedString" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="q" rtc:portType="DataOutPort" rtc:type="RTC::TimedDoubleSeq" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="truth" rtc:portType="DataOutPort" rtc:type="RTC::TimedDoubleSeq" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:ServicePorts rtc:name="ManipulatorCommonInterface_Common" xsi:type="rtcExt:serviceport_ext" rtcExt:position="RIGHT">
    <rtc:ServiceInterface rtc:name="ManipulatorCommonInterface_Common" rtc:instanceName="ManipulatorCommonInterface_Common" rtc:type="JARA_ARM::ManipulatorCommonInterface_Common" rtc:direction="Provided" xsi:type="rtcExt:serviceinterface_ext" />
  </rtc:ServicePorts>
  <rtc:ServicePorts rtc:name="ManipulatorCommonInterface_Middle" xsi:type="rtcExt:serviceport_ext" rtcExt:position="RIGHT">
    <rtc:ServiceInterface rtc:name="ManipulatorCommonInterface_Middle" rtc:instanceName="ManipulatorCommonInterface_Middle" rtc:type="JARA_ARM::ManipulatorCommonInterface_Middle" rtc:direction="Provided" xsi:type="rtcExt:serviceinterface_ext" />
  </rtc:ServicePorts>
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
