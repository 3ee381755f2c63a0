<?xml version="1.0" encoding="UTF-8"?>
<plugin>
    <extension id="tour" point="org.protege.editor.core.application.EditorKitHook">
        <editorKitId value="OWLEditorKit"/>
        <class value="org.pincer.driver.Tour"/>
    </extension>
</plugin>
