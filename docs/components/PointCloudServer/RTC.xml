<?xml version="1.0" encoding="UTF-8"?>
<rtc:RtcProfile rtc:version="0.2" rtc:id="RTC:rtvision:Vision:PointCloudServer:0.1.0" xmlns:rtc="http://www.openrtp.org/namespaces/rtc" xmlns:rtcExt="http://www.openrtp.org/namespaces/rtc_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <rtc:BasicInfo rtc:name="PointCloudServer" rtc:description="Turns a depth camera's frames into a cropped point cloud in the field frame." rtc:category="Vision" rtc:vendor="rtvision" rtc:version="0.1.0" rtc:componentType="STATIC" rtc:activityType="PERIODIC" rtc:componentKind="DataFlowComponent" rtc:executionType="PeriodicExecutionContext" rtc:executionRate="1000.0" rtc:maxInstances="0" rtc:creationDate="2026-12-21T00:00:00Z" rtc:updateDate="2026-12-21T00:00:00Z" xsi:type="rtcExt:basic_info_ext" />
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
    <rtc:Configuration rtc:name="source" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="camera" rtc:type="string" rtc:defaultValue="" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="bounds" rtc:type="string" rtc:defaultValue="auto" xsi:type="rtcExt:configuration_ext">
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="text" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="depth_index" rtc:type="int" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="remove_flying" rtc:type="int" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="voxel_mm" rtc:type="int" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="floor_tolerance_mm" rtc:type="double" rtc:defaultValue="15" xsi:type="rtcExt:configuration_ext">
      <rtc:Constraint>
        <rtc:ConstraintUnitType>
          <rtc:propertyIsBetween>
            <rtc:LowerBoundary>0.0</rtc:LowerBoundary>
            <rtc:UpperBoundary>255.0</rtc:UpperBoundary>
          </rtc:propertyIsBetween>
        </rtc:ConstraintUnitType>
      </rtc:Constraint>
      <rtcExt:Properties rtcExt:name="__widget__" rtcExt:value="spin" />
    </rtc:Configuration>
    <rtc:Configuration rtc:name="address" rtc:type="string" rtc:defaultValue="127.0.0.1:11001" xsi:type="rtcExt:configuration_ext">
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
    <rtc:Configuration rtc:name="server_id" rtc:type="int" rtc:defaultValue="0" xsi:type="rtcExt:configuration_ext">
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
  <rtc:DataPorts rtc:name="images" rtc:portType="DataInPort" rtc:type="Img::TimedMultiCameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="camera_image" rtc:portType="DataInPort" rtc:type="Img::TimedCameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="bgr_image" rtc:portType="DataInPort" rtc:type="RTC::CameraImage" xsi:type="rtcExt:dataport_ext" rtcExt:position="LEFT" />
  <rtc:DataPorts rtc:name="pc" rtc:portType="DataOutPort" rtc:type="PointCloudTypes::PointCloud" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:DataPorts rtc:name="cloud" rtc:portType="DataOutPort" rtc:type="RTC::PointCloud" xsi:type="rtcExt:dataport_ext" rtcExt:position="RIGHT" />
  <rtc:Language rtc:kind="Python" xsi:type="rtcExt:language_ext" />
</rtc:RtcProfile>
