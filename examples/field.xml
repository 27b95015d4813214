<?xml version="1.0" ?>
<rts:RtsProfile xmlns:rts="http://www.openrtp.org/namespaces/rts" xmlns:rtsExt="http://www.openrtp.org/namespaces/rts_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" rts:id="RTSystem:rtvision:field:1" rts:abstract="rtvision's field system" rts:creationDate="2026-12-21T00:00:00Z" rts:updateDate="2026-12-21T00:00:00Z" rts:version="0.2">
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:PointCloudClient:0.1.0" rts:pathUri="localhost/PointCloudClient0.rtc" rts:activeConfigurationSet="default" rts:instanceName="PointCloudClient0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudClient0.pc" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudClient0.status" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="addresses" rts:data="127.0.0.1:11001,127.0.0.1:11002,127.0.0.1:11003,127.0.0.1:11004"/>
            <rts:ConfigurationData rts:name="wait_s" rts:data="0.03"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="500.0"/>
        <rtsExt:Location rtsExt:x="600" rtsExt:y="560" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:ObjectTracker:0.1.0" rts:pathUri="localhost/ObjectTracker0.rtc" rts:activeConfigurationSet="default" rts:instanceName="ObjectTracker0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectTracker0.pc" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="ObjectTracker0.objects" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="address" rts:data="127.0.0.1:10006"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="500.0"/>
        <rtsExt:Location rtsExt:x="860" rtsExt:y="690" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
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
            <rts:ConfigurationData rts:name="port" rts:data="8080"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="30.0"/>
        <rtsExt:Location rtsExt:x="1120" rtsExt:y="300" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:PointCloudServer:0.1.0" rts:pathUri="localhost/PointCloudServer0.rtc" rts:activeConfigurationSet="default" rts:instanceName="PointCloudServer0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer0.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer0.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer0.bgr_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer0.pc" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer0.cloud" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="address" rts:data="127.0.0.1:11001"/>
            <rts:ConfigurationData rts:name="server_id" rts:data="1"/>
            <rts:ConfigurationData rts:name="remove_flying" rts:data="1"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="100.0"/>
        <rtsExt:Location rtsExt:x="340" rtsExt:y="92" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:pathUri="localhost/CameraCapture0.rtc" rts:activeConfigurationSet="default" rts:instanceName="CameraCapture0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture0.bgr_image" rtsExt:visible="true"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="CameraCapture0.CameraCaptureService"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="sources" rts:data="sim:field1"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="60.0"/>
        <rtsExt:Location rtsExt:x="80" rtsExt:y="40" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:PointCloudServer:0.1.0" rts:pathUri="localhost/PointCloudServer1.rtc" rts:activeConfigurationSet="default" rts:instanceName="PointCloudServer1" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer1.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer1.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer1.bgr_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer1.pc" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer1.cloud" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="address" rts:data="127.0.0.1:11002"/>
            <rts:ConfigurationData rts:name="server_id" rts:data="2"/>
            <rts:ConfigurationData rts:name="remove_flying" rts:data="1"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="100.0"/>
        <rtsExt:Location rtsExt:x="340" rtsExt:y="222" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:pathUri="localhost/CameraCapture1.rtc" rts:activeConfigurationSet="default" rts:instanceName="CameraCapture1" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture1.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture1.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture1.bgr_image" rtsExt:visible="true"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="CameraCapture1.CameraCaptureService"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="sources" rts:data="sim:field2"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="60.0"/>
        <rtsExt:Location rtsExt:x="80" rtsExt:y="170" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:PointCloudServer:0.1.0" rts:pathUri="localhost/PointCloudServer2.rtc" rts:activeConfigurationSet="default" rts:instanceName="PointCloudServer2" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer2.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer2.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer2.bgr_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer2.pc" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer2.cloud" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="address" rts:data="127.0.0.1:11003"/>
            <rts:ConfigurationData rts:name="server_id" rts:data="3"/>
            <rts:ConfigurationData rts:name="remove_flying" rts:data="1"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="100.0"/>
        <rtsExt:Location rtsExt:x="340" rtsExt:y="352" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:pathUri="localhost/CameraCapture2.rtc" rts:activeConfigurationSet="default" rts:instanceName="CameraCapture2" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture2.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture2.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture2.bgr_image" rtsExt:visible="true"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="CameraCapture2.CameraCaptureService"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="sources" rts:data="sim:field3"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="60.0"/>
        <rtsExt:Location rtsExt:x="80" rtsExt:y="300" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:PointCloudServer:0.1.0" rts:pathUri="localhost/PointCloudServer3.rtc" rts:activeConfigurationSet="default" rts:instanceName="PointCloudServer3" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer3.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer3.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer3.bgr_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer3.pc" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="PointCloudServer3.cloud" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="address" rts:data="127.0.0.1:11004"/>
            <rts:ConfigurationData rts:name="server_id" rts:data="4"/>
            <rts:ConfigurationData rts:name="remove_flying" rts:data="1"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="100.0"/>
        <rtsExt:Location rtsExt:x="340" rtsExt:y="482" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:pathUri="localhost/CameraCapture3.rtc" rts:activeConfigurationSet="default" rts:instanceName="CameraCapture3" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture3.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture3.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="CameraCapture3.bgr_image" rtsExt:visible="true"/>
        <rts:ServicePorts xsi:type="rtsExt:serviceport_ext" rts:name="CameraCapture3.CameraCaptureService"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="sources" rts:data="sim:field4"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="60.0"/>
        <rtsExt:Location rtsExt:x="80" rtsExt:y="430" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="PointCloudClient0.pc_ObjectTracker0.pc" rts:name="PointCloudClient0.pc_ObjectTracker0.pc" rts:dataType="IDL:PointCloudTypes/PointCloud:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:PointCloudClient:0.1.0" rts:instanceName="PointCloudClient0" xsi:type="rtsExt:target_port_ext" rts:portName="PointCloudClient0.pc">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/PointCloudClient0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:ObjectTracker:0.1.0" rts:instanceName="ObjectTracker0" xsi:type="rtsExt:target_port_ext" rts:portName="ObjectTracker0.pc">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/ObjectTracker0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="PointCloudClient0.pc_Viewer0.pc" rts:name="PointCloudClient0.pc_Viewer0.pc" rts:dataType="IDL:PointCloudTypes/PointCloud:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:PointCloudClient:0.1.0" rts:instanceName="PointCloudClient0" xsi:type="rtsExt:target_port_ext" rts:portName="PointCloudClient0.pc">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/PointCloudClient0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.pc">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="PointCloudClient0.status_Viewer0.status" rts:name="PointCloudClient0.status_Viewer0.status" rts:dataType="IDL:RtVision/TimedServerStatuses:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:PointCloudClient:0.1.0" rts:instanceName="PointCloudClient0" xsi:type="rtsExt:target_port_ext" rts:portName="PointCloudClient0.status">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/PointCloudClient0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.status">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="ObjectTracker0.objects_Viewer0.objects" rts:name="ObjectTracker0.objects_Viewer0.objects" rts:dataType="IDL:RtVision/TimedFieldObjects:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:ObjectTracker:0.1.0" rts:instanceName="ObjectTracker0" xsi:type="rtsExt:target_port_ext" rts:portName="ObjectTracker0.objects">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/ObjectTracker0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.objects">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture0.images_PointCloudServer0.images" rts:name="CameraCapture0.images_PointCloudServer0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture0" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:PointCloudServer:0.1.0" rts:instanceName="PointCloudServer0" xsi:type="rtsExt:target_port_ext" rts:portName="PointCloudServer0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/PointCloudServer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture0.images_Viewer0.images" rts:name="CameraCapture0.images_Viewer0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="periodic" rts:pushInterval="2.0">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture0" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
        <rtsExt:Properties rtsExt:name="dataport.publisher.push_rate" rtsExt:value="2"/>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture1.images_PointCloudServer1.images" rts:name="CameraCapture1.images_PointCloudServer1.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture1" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture1.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture1.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:PointCloudServer:0.1.0" rts:instanceName="PointCloudServer1" xsi:type="rtsExt:target_port_ext" rts:portName="PointCloudServer1.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/PointCloudServer1.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture1.images_Viewer0.images" rts:name="CameraCapture1.images_Viewer0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="periodic" rts:pushInterval="2.0">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture1" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture1.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture1.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
        <rtsExt:Properties rtsExt:name="dataport.publisher.push_rate" rtsExt:value="2"/>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture2.images_PointCloudServer2.images" rts:name="CameraCapture2.images_PointCloudServer2.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture2" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture2.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture2.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:PointCloudServer:0.1.0" rts:instanceName="PointCloudServer2" xsi:type="rtsExt:target_port_ext" rts:portName="PointCloudServer2.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/PointCloudServer2.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture2.images_Viewer0.images" rts:name="CameraCapture2.images_Viewer0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="periodic" rts:pushInterval="2.0">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture2" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture2.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture2.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
        <rtsExt:Properties rtsExt:name="dataport.publisher.push_rate" rtsExt:value="2"/>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture3.images_PointCloudServer3.images" rts:name="CameraCapture3.images_PointCloudServer3.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture3" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture3.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture3.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:PointCloudServer:0.1.0" rts:instanceName="PointCloudServer3" xsi:type="rtsExt:target_port_ext" rts:portName="PointCloudServer3.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/PointCloudServer3.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="CameraCapture3.images_Viewer0.images" rts:name="CameraCapture3.images_Viewer0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="periodic" rts:pushInterval="2.0">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:CameraCapture:0.1.0" rts:instanceName="CameraCapture3" xsi:type="rtsExt:target_port_ext" rts:portName="CameraCapture3.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/CameraCapture3.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
        <rtsExt:Properties rtsExt:name="dataport.publisher.push_rate" rtsExt:value="2"/>
    </rts:DataPortConnectors>
</rts:RtsProfile>
