<?xml version="1.0" ?>
<rts:RtsProfile xmlns:rts="http://www.openrtp.org/namespaces/rts" xmlns:rtsExt="http://www.openrtp.org/namespaces/rts_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" rts:id="RTSystem:rtvision:locate:1" rts:abstract="rtvision's locate system" rts:creationDate="2026-12-21T00:00:00Z" rts:updateDate="2026-12-21T00:00:00Z" rts:version="0.2">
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
            <rts:ConfigurationData rts:name="page" rts:data="recognition"/>
            <rts:ConfigurationData rts:name="port" rts:data="8080"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="30.0"/>
        <rtsExt:Location rtsExt:x="600" rtsExt:y="40" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:ObjectLocator:0.1.0" rts:pathUri="localhost/ObjectLocator0.rtc" rts:activeConfigurationSet="default" rts:instanceName="ObjectLocator0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.bgr_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.overlay" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.found" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.pose" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.results" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.model_names" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectLocator0.model_pc" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="picture" rts:data="locate"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="60.0"/>
        <rtsExt:Location rtsExt:x="340" rtsExt:y="170" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:pathUri="localhost/CameraCapture0.rtc" rts:activeConfigurationSet="default" rts:instanceName="CameraCapture0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.bgr_image" rtsExt:visible="true"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="CameraCapture0.CameraCaptureService"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="sources" rts:data="sim:table"/>
            <rts:ConfigurationData rts:name="frame_rate" rts:data="3"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="60.0"/>
        <rtsExt:Location rtsExt:x="80" rtsExt:y="40" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture0.images_ObjectLocator0.images" rts:name="CameraCapture0.images_ObjectLocator0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture0" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:ObjectLocator:0.1.0" rts:instanceName="ObjectLocator0" xsi:type="rtsExt:target_port_ext" rts:portName="ObjectLocator0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/ObjectLocator0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture0.images_Viewer0.images" rts:name="CameraCapture0.images_Viewer0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture0" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="ObjectLocator0.overlay_Viewer0.overlay" rts:name="ObjectLocator0.overlay_Viewer0.overlay" rts:dataType="IDL:RTC/CameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:ObjectLocator:0.1.0" rts:instanceName="ObjectLocator0" xsi:type="rtsExt:target_port_ext" rts:portName="ObjectLocator0.overlay">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/ObjectLocator0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.overlay">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="ObjectLocator0.results_Viewer0.found_results" rts:name="ObjectLocator0.results_Viewer0.found_results" rts:dataType="IDL:RTC/TimedDoubleSeq:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:ObjectLocator:0.1.0" rts:instanceName="ObjectLocator0" xsi:type="rtsExt:target_port_ext" rts:portName="ObjectLocator0.results">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/ObjectLocator0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.found_results">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="ObjectLocator0.model_names_Viewer0.model_names" rts:name="ObjectLocator0.model_names_Viewer0.model_names" rts:dataType="IDL:RTC/TimedString:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:ObjectLocator:0.1.0" rts:instanceName="ObjectLocator0" xsi:type="rtsExt:target_port_ext" rts:portName="ObjectLocator0.model_names">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/ObjectLocator0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.model_names">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="ObjectLocator0.model_pc_Viewer0.model_pc" rts:name="ObjectLocator0.model_pc_Viewer0.model_pc" rts:dataType="IDL:PointCloudTypes/PointCloud:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:ObjectLocator:0.1.0" rts:instanceName="ObjectLocator0" xsi:type="rtsExt:target_port_ext" rts:portName="ObjectLocator0.model_pc">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/ObjectLocator0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.model_pc">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
</rts:RtsProfile>
