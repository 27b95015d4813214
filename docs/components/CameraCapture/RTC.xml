<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:CameraCapture:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="CameraCapture" rtc:description="Publishes images through the common camera interface." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
  <rtc:Actions>
    <rtc:OnInitialize rtc:implemented="true" />
    <rtc:OnActivated rtc:implemented="true" />
    <rtc:OnDeactivated rtc:implemented="true" />
    <rtc:OnExecute rtc:implemented="true" />
  </rtc:Actions>
  <rtc:ConfigurationSet>
    <rtc:Configuration rtc:name="frame_rate" rtc:type="double" rtc:defaultValue="30" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>1000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="loop" rtc:type="int" rtc:defaultValue="1" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="depth_scale" rtc:type="double" rtc:defaultValue="1000" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.001</rtc:LowerBoundary>
            <rtc:UpperBoundary>1000000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="image_size" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="exposure_ms" rtc:type="double" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>10000.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="usb_format" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="undistort" rtc:type="int" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="device_timeout_s" rtc:type="double" rtc:defaultValue="3" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.1</rtc:LowerBoundary>
            <rtc:UpperBoundary>3600.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="frozen_after_s" rtc:type="double" rtc:defaultValue="3" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>3600.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="wait_for_devices" rtc:type="int" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="sources" rtc:type="string" rtc:defaultValue="sim:field" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="cameras" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="continuous" rtc:type="int" rtc:defaultValue="1" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="color_format" rtc:type="string" rtc:defaultValue="RGB" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:Or>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>RGB</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>GRAY</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>JPEG</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
            <rtc:Constraint>
              <rtc:ConstraintUnitType>
                <rtc:propertyIsEqualTo rtc:matchCase="false">
                  <rtc:Literal>PNG</rtc:Literal>
                </rtc:propertyIsEqualTo>
              </rtc:ConstraintUnitType>
            </rtc:Constraint>
          </rtc:Or>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="radio" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="jpeg_quality" rtc:type="int" rtc:defaultValue="90" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>1</rtc:LowerBoundary>
            <rtc:UpperBoundary>100</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="slider.1" />
    </rtc:Configuration>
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
    <rtc:Configuration rtc:name="camera_index" rtc:type="int" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="camera_set_id" rtc:type="int" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0</rtc:LowerBoundary>
            <rtc:UpperBoundary>2147483647</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
  </rtc:ConfigurationSet>
  <rtc:DataPorts rtc:name="images" rtc:portType="DataOutPort" rtc:type="Img::TimedMultiCameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="camera_image" rtc:portType="DataOutPort" rtc:type="Img::TimedCameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="bgr_image" rtc:portType="DataOutPort" rtc:type="RTC::CameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:ServicePorts rtc:name="CameraCaptureService" xsi:type="rtcExt:serviceport_ext" rtcExt:position="RIGHT">
    <rtc:ServiceInterface rtc:name="CameraCaptureService" rtc:instanceName="CameraCaptureService" rtc:type="Img::CameraCaptureService" rtc:direction="Provided" xsi:type="rtcExt:serviceinterface_ext" />
  </rtc:ServicePorts>
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
