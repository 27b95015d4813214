<?xml version="1.0" ?>
<rts:RtsProfile xmlns:rts="http://www.openrtp.org/namespaces/rts" xmlns:rtsExt="http://www.openrtp.org/namespaces/rts_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" rts:id="RTSystem:rtvision:servo:1" rts:abstract="rtvision's servo system" rts:creationDate="2026-12-21T00:00:00Z" rts:updateDate="2026-12-21T00:00:00Z" rts:version="0.2">
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:Viewer:0.1.0" rts:pathUri="localhost/Viewer0.rtc" rts:activeConfigurationSet="default" rts:instanceName="Viewer0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.bgr_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.pc" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.objects" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.status" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.features" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.servo_status" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.servo_trouble" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.target" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.scene" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.servo_pick" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.arm_fault" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.survey" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.overlay" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.found_results" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.model_names" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="Viewer0.model_pc" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="page" rts:data="servo"/>
            <rts:ConfigurationData rts:name="port" rts:data="8080"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="30.0"/>
        <rtsExt:Location rtsExt:x="1120" rtsExt:y="40" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:SimArm:0.1.0" rts:pathUri="localhost/SimArm0.rtc" rts:activeConfigurationSet="default" rts:instanceName="SimArm0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimArm0.qRef" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimArm0.fault" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimArm0.q" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimArm0.truth" rtsExt:visible="true"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="SimArm0.ManipulatorCommonInterface_Common"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="SimArm0.ManipulatorCommonInterface_Middle"/>
        <rts:ConfigurationSets rts:id="default"/>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="100.0"/>
        <rtsExt:Location rtsExt:x="860" rtsExt:y="300" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:pathUri="localhost/CameraCapture0.rtc" rts:activeConfigurationSet="default" rts:instanceName="CameraCapture0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.bgr_image" rtsExt:visible="true"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="CameraCapture0.CameraCaptureService"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="sources" rts:data="sim:arm"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="60.0"/>
        <rtsExt:Location rtsExt:x="80" rtsExt:y="40" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:FeatureTracker:0.1.0" rts:pathUri="localhost/FeatureTracker0.rtc" rts:activeConfigurationSet="default" rts:instanceName="FeatureTracker0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="FeatureTracker0.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="FeatureTracker0.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="FeatureTracker0.bgr_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="FeatureTracker0.pick" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="FeatureTracker0.features" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="FeatureTracker0.trouble" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default"/>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="200.0"/>
        <rtsExt:Location rtsExt:x="340" rtsExt:y="170" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:VisualServo:0.1.0" rts:pathUri="localhost/VisualServo0.rtc" rts:activeConfigurationSet="default" rts:instanceName="VisualServo0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="VisualServo0.features" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="VisualServo0.q" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="VisualServo0.target" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="VisualServo0.scene" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="VisualServo0.qRef" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="VisualServo0.status" rtsExt:visible="true"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="VisualServo0.ManipulatorCommonInterface_Common"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="VisualServo0.ManipulatorCommonInterface_Middle"/>
        <rts:ConfigurationSets rts:id="default"/>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="100.0"/>
        <rtsExt:Location rtsExt:x="600" rtsExt:y="300" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture0.images_FeatureTracker0.images" rts:name="CameraCapture0.images_FeatureTracker0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture0" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:FeatureTracker:0.1.0" rts:instanceName="FeatureTracker0" xsi:type="rtsExt:target_port_ext" rts:portName="FeatureTracker0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/FeatureTracker0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="FeatureTracker0.features_VisualServo0.features" rts:name="FeatureTracker0.features_VisualServo0.features" rts:dataType="IDL:RTC/TimedDoubleSeq:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:FeatureTracker:0.1.0" rts:instanceName="FeatureTracker0" xsi:type="rtsExt:target_port_ext" rts:portName="FeatureTracker0.features">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/FeatureTracker0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:VisualServo:0.1.0" rts:instanceName="VisualServo0" xsi:type="rtsExt:target_port_ext" rts:portName="VisualServo0.features">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/VisualServo0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="VisualServo0.qRef_SimArm0.qRef" rts:name="VisualServo0.qRef_SimArm0.qRef" rts:dataType="IDL:RTC/TimedDoubleSeq:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:VisualServo:0.1.0" rts:instanceName="VisualServo0" xsi:type="rtsExt:target_port_ext" rts:portName="VisualServo0.qRef">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/VisualServo0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:SimArm:0.1.0" rts:instanceName="SimArm0" xsi:type="rtsExt:target_port_ext" rts:portName="SimArm0.qRef">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimArm0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SimArm0.q_VisualServo0.q" rts:name="SimArm0.q_VisualServo0.q" rts:dataType="IDL:RTC/TimedDoubleSeq:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SimArm:0.1.0" rts:instanceName="SimArm0" xsi:type="rtsExt:target_port_ext" rts:portName="SimArm0.q">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimArm0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:VisualServo:0.1.0" rts:instanceName="VisualServo0" xsi:type="rtsExt:target_port_ext" rts:portName="VisualServo0.q">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/VisualServo0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture0.images_Viewer0.images" rts:name="CameraCapture0.images_Viewer0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="periodic" rts:pushInterval="15.0">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture0" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
        <rtsExt:Properties rtsExt:name="dataport.publisher.push_rate" rtsExt:value="15"/>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="FeatureTracker0.features_Viewer0.features" rts:name="FeatureTracker0.features_Viewer0.features" rts:dataType="IDL:RTC/TimedDoubleSeq:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:FeatureTracker:0.1.0" rts:instanceName="FeatureTracker0" xsi:type="rtsExt:target_port_ext" rts:portName="FeatureTracker0.features">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/FeatureTracker0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.features">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="FeatureTracker0.trouble_Viewer0.servo_trouble" rts:name="FeatureTracker0.trouble_Viewer0.servo_trouble" rts:dataType="IDL:RTC/TimedString:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:FeatureTracker:0.1.0" rts:instanceName="FeatureTracker0" xsi:type="rtsExt:target_port_ext" rts:portName="FeatureTracker0.trouble">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/FeatureTracker0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.servo_trouble">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="VisualServo0.status_Viewer0.servo_status" rts:name="VisualServo0.status_Viewer0.servo_status" rts:dataType="IDL:RtVision/TimedServoStatus:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:VisualServo:0.1.0" rts:instanceName="VisualServo0" xsi:type="rtsExt:target_port_ext" rts:portName="VisualServo0.status">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/VisualServo0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.servo_status">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="Viewer0.target_VisualServo0.target" rts:name="Viewer0.target_VisualServo0.target" rts:dataType="IDL:RTC/TimedDoubleSeq:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="flush">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.target">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:VisualServo:0.1.0" rts:instanceName="VisualServo0" xsi:type="rtsExt:target_port_ext" rts:portName="VisualServo0.target">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/VisualServo0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="Viewer0.scene_VisualServo0.scene" rts:name="Viewer0.scene_VisualServo0.scene" rts:dataType="IDL:RTC/TimedString:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="flush">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.scene">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:VisualServo:0.1.0" rts:instanceName="VisualServo0" xsi:type="rtsExt:target_port_ext" rts:portName="VisualServo0.scene">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/VisualServo0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="Viewer0.servo_pick_FeatureTracker0.pick" rts:name="Viewer0.servo_pick_FeatureTracker0.pick" rts:dataType="IDL:RTC/TimedDoubleSeq:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="flush">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.servo_pick">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:FeatureTracker:0.1.0" rts:instanceName="FeatureTracker0" xsi:type="rtsExt:target_port_ext" rts:portName="FeatureTracker0.pick">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/FeatureTracker0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="Viewer0.arm_fault_SimArm0.fault" rts:name="Viewer0.arm_fault_SimArm0.fault" rts:dataType="IDL:RTC/TimedString:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="flush">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.arm_fault">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:SimArm:0.1.0" rts:instanceName="SimArm0" xsi:type="rtsExt:target_port_ext" rts:portName="SimArm0.fault">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimArm0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:ServicePortConnectors xsi:type="rtsExt:serviceport_connector_ext" rts:connectorId="SimArm0.ManipulatorCommonInterface_Common_VisualServo0.ManipulatorCommonInterface_Common" rts:name="SimArm0.ManipulatorCommonInterface_Common_VisualServo0.ManipulatorCommonInterface_Common">
        <rts:sourceServicePort rts:componentId="RTC:rtvision:Vision:SimArm:0.1.0" rts:instanceName="SimArm0" xsi:type="rtsExt:target_port_ext" rts:portName="SimArm0.ManipulatorCommonInterface_Common">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimArm0.rtc"/>
        </rts:sourceServicePort>
        <rts:targetServicePort rts:componentId="RTC:rtvision:Vision:VisualServo:0.1.0" rts:instanceName="VisualServo0" xsi:type="rtsExt:target_port_ext" rts:portName="VisualServo0.ManipulatorCommonInterface_Common">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/VisualServo0.rtc"/>
        </rts:targetServicePort>
    </rts:ServicePortConnectors>
    <rts:ServicePortConnectors xsi:type="rtsExt:serviceport_connector_ext" rts:connectorId="SimArm0.ManipulatorCommonInterface_Middle_VisualServo0.ManipulatorCommonInterface_Middle" rts:name="SimArm0.ManipulatorCommonInterface_Middle_VisualServo0.ManipulatorCommonInterface_Middle">
        <rts:sourceServicePort rts:componentId="RTC:rtvision:Vision:SimArm:0.1.0" rts:instanceName="SimArm0" xsi:type="rtsExt:target_port_ext" rts:portName="SimArm0.ManipulatorCommonInterface_Middle">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimArm0.rtc"/>
        </rts:sourceServicePort>
        <rts:targetServicePort rts:componentId="RTC:rtvision:Vision:VisualServo:0.1.0" rts:instanceName="VisualServo0" xsi:type="rtsExt:target_port_ext" rts:portName="VisualServo0.ManipulatorCommonInterface_Middle">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/VisualServo0.rtc"/>
        </rts:targetServicePort>
    </rts:ServicePortConnectors>
</rts:RtsProfile>
