package org.pincer;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import org.junit.Test;
import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;

/** Finding the library in the jar. */
public class NativeLibraryTest {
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
}
