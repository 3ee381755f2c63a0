package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import org.junit.Test;
import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;

/** What a release is made of. */
public class PackagingTest {
    @Test
    public void platformsHaveTheNamesOfTheReleaseFolders() {
        assertEquals("linux-x86_64", NativeLibrary.platform("Linux", "amd64"));
        assertEquals("macos-aarch64", NativeLibrary.platform("Mac OS X", "aarch64"));
        assertEquals("macos-x86_64", NativeLibrary.platform("Mac OS X", "x86_64"));
        assertEquals("windows-x86_64", NativeLibrary.platform("Windows 11", "amd64"));
        assertEquals("windows-aarch64", NativeLibrary.platform("Windows Server 2025", "aarch64"));
    }

    @Test
    public void aMissingLibrarySaysHowToBuildOne() {
        String message = assertThrows(OWLReasonerRuntimeException.class,
                () -> NativeLibrary.extractAndLoad("haiku-riscv64")).getMessage();
        assertTrue(message, message.contains("haiku-riscv64") && message.contains("./gradlew jar"));
    }

    @Test
    public void thePluginListIsToldOfThisVersion() throws IOException {
        Properties update = new Properties();
        try (InputStream content = new FileInputStream("update.properties")) {
            update.load(content);
        }
        assertEquals(Build.VERSION, update.getProperty("version"));
        assertTrue(update.getProperty("download").endsWith("/v" + Build.VERSION + "/pincer-" + Build.VERSION + ".jar"));
    }
}
