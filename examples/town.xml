<?xml version="1.0" ?>
<rts:RtsProfile xmlns:rts="http://www.openrtp.org/namespaces/rts" xmlns:rtsExt="http://www.openrtp.org/namespaces/rts_ext" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" rts:id="RTSystem:rtvision:town:1" rts:abstract="rtvision's town system" rts:creationDate="2026-12-21T00:00:00Z" rts:updateDate="2026-12-21T00:00:00Z" rts:version="0.2">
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
            <rts:ConfigurationData rts:name="page" rts:data="town"/>
            <rts:ConfigurationData rts:name="port" rts:data="8080"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="30.0"/>
        <rtsExt:Location rtsExt:x="860" rtsExt:y="40" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:SimSurvey:0.1.0" rts:pathUri="localhost/SimSurvey0.rtc" rts:activeConfigurationSet="default" rts:instanceName="SimSurvey0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimSurvey0.drive" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimSurvey0.leds" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimSurvey0.sight" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimSurvey0.done" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimSurvey0.sightings" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SimSurvey0.images" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="speed_m_s" rts:data="15"/>
            <rts:ConfigurationData rts:name="memory" rts:data="survey-robots.json"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="500.0"/>
        <rtsExt:Location rtsExt:x="80" rtsExt:y="40" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:Components xsi:type="rtsExt:component_ext" rts:id="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" rts:pathUri="localhost/SurveyCalibrator0.rtc" rts:activeConfigurationSet="default" rts:instanceName="SurveyCalibrator0" rts:compositeType="None" rts:isRequired="true" rtsExt:visible="true">
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.images" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.camera_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.bgr_image" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.done" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.sightings" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.drive" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.leds" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.sight" rtsExt:visible="true"/>
        <rts:DataPorts xsi:type="rtsExt:dataport_ext" rts:name="SurveyCalibrator0.progress" rtsExt:visible="true"/>
        <rts:ConfigurationSets rts:id="default">
            <rts:ConfigurationData rts:name="survey_name" rts:data="survey"/>
            <rts:ConfigurationData rts:name="settle_s" rts:data="0"/>
            <rts:ConfigurationData rts:name="blinks" rts:data="2"/>
            <rts:ConfigurationData rts:name="stops_per_visit" rts:data="8"/>
        </rts:ConfigurationSets>
        <rts:ExecutionContexts xsi:type="rtsExt:execution_context_ext" rts:id="0" rts:kind="PERIODIC" rts:rate="20.0"/>
        <rtsExt:Location rtsExt:x="470" rtsExt:y="170" rtsExt:height="-1" rtsExt:width="-1" rtsExt:direction="RIGHT"/>
    </rts:Components>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SurveyCalibrator0.drive_SimSurvey0.drive" rts:name="SurveyCalibrator0.drive_SimSurvey0.drive" rts:dataType="IDL:RtVision/TimedDriveCommand:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" rts:instanceName="SurveyCalibrator0" xsi:type="rtsExt:target_port_ext" rts:portName="SurveyCalibrator0.drive">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SurveyCalibrator0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:SimSurvey:0.1.0" rts:instanceName="SimSurvey0" xsi:type="rtsExt:target_port_ext" rts:portName="SimSurvey0.drive">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimSurvey0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SurveyCalibrator0.leds_SimSurvey0.leds" rts:name="SurveyCalibrator0.leds_SimSurvey0.leds" rts:dataType="IDL:RtVision/TimedLedCommand:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" rts:instanceName="SurveyCalibrator0" xsi:type="rtsExt:target_port_ext" rts:portName="SurveyCalibrator0.leds">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SurveyCalibrator0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:SimSurvey:0.1.0" rts:instanceName="SimSurvey0" xsi:type="rtsExt:target_port_ext" rts:portName="SimSurvey0.leds">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimSurvey0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SurveyCalibrator0.sight_SimSurvey0.sight" rts:name="SurveyCalibrator0.sight_SimSurvey0.sight" rts:dataType="IDL:RtVision/TimedSightCommand:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" rts:instanceName="SurveyCalibrator0" xsi:type="rtsExt:target_port_ext" rts:portName="SurveyCalibrator0.sight">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SurveyCalibrator0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:SimSurvey:0.1.0" rts:instanceName="SimSurvey0" xsi:type="rtsExt:target_port_ext" rts:portName="SimSurvey0.sight">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimSurvey0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SimSurvey0.done_SurveyCalibrator0.done" rts:name="SimSurvey0.done_SurveyCalibrator0.done" rts:dataType="IDL:RtVision/TimedCommandDone:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SimSurvey:0.1.0" rts:instanceName="SimSurvey0" xsi:type="rtsExt:target_port_ext" rts:portName="SimSurvey0.done">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimSurvey0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" rts:instanceName="SurveyCalibrator0" xsi:type="rtsExt:target_port_ext" rts:portName="SurveyCalibrator0.done">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SurveyCalibrator0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SimSurvey0.sightings_SurveyCalibrator0.sightings" rts:name="SimSurvey0.sightings_SurveyCalibrator0.sightings" rts:dataType="IDL:RtVision/TimedSightings:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SimSurvey:0.1.0" rts:instanceName="SimSurvey0" xsi:type="rtsExt:target_port_ext" rts:portName="SimSurvey0.sightings">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimSurvey0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" rts:instanceName="SurveyCalibrator0" xsi:type="rtsExt:target_port_ext" rts:portName="SurveyCalibrator0.sightings">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SurveyCalibrator0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SimSurvey0.images_SurveyCalibrator0.images" rts:name="SimSurvey0.images_SurveyCalibrator0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SimSurvey:0.1.0" rts:instanceName="SimSurvey0" xsi:type="rtsExt:target_port_ext" rts:portName="SimSurvey0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimSurvey0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" rts:instanceName="SurveyCalibrator0" xsi:type="rtsExt:target_port_ext" rts:portName="SurveyCalibrator0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SurveyCalibrator0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SimSurvey0.images_Viewer0.images" rts:name="SimSurvey0.images_Viewer0.images" rts:dataType="IDL:Img/TimedMultiCameraImage:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="periodic" rts:pushInterval="8.0">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SimSurvey:0.1.0" rts:instanceName="SimSurvey0" xsi:type="rtsExt:target_port_ext" rts:portName="SimSurvey0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SimSurvey0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.images">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
        <rtsExt:Properties rtsExt:name="dataport.publisher.push_rate" rtsExt:value="8"/>
    </rts:DataPortConnectors>
    <rts:DataPortConnectors xsi:type="rtsExt:dataport_connector_ext" rts:connectorId="SurveyCalibrator0.progress_Viewer0.survey" rts:name="SurveyCalibrator0.progress_Viewer0.survey" rts:dataType="IDL:RtVision/TimedSurveyProgress:1.0" rts:interfaceType="corba_cdr" rts:dataflowType="push" rts:subscriptionType="new">
        <rts:sourceDataPort rts:componentId="RTC:rtvision:Vision:SurveyCalibrator:0.1.0" rts:instanceName="SurveyCalibrator0" xsi:type="rtsExt:target_port_ext" rts:portName="SurveyCalibrator0.progress">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/SurveyCalibrator0.rtc"/>
        </rts:sourceDataPort>
        <rts:targetDataPort rts:componentId="RTC:rtvision:Vision:Viewer:0.1.0" rts:instanceName="Viewer0" xsi:type="rtsExt:target_port_ext" rts:portName="Viewer0.survey">
            <rtsExt:Properties rtsExt:name="COMPONENT_PATH_ID" rtsExt:value="localhost/Viewer0.rtc"/>
        </rts:targetDataPort>
    </rts:DataPortConnectors>
</rts:RtsProfile>
