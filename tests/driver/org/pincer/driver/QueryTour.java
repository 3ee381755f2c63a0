package org.pincer.driver;

import static org.pincer.driver.Screen.await;
import static org.pincer.driver.Screen.awaitText;
import static org.pincer.driver.Screen.dialog;
import static org.pincer.driver.Screen.find;
import static org.pincer.driver.Screen.press;
import static org.pincer.driver.Screen.run;

import java.awt.Component;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.Toolkit;
import java.awt.datatransfer.DataFlavor;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JTable;
import javax.swing.JTextArea;

/** Works the SPARQL view with the keyboard: an error, a query, a copy and a saved table. */
final class QueryTour {
    private QueryTour() {
    }

    static void take(Component view, JTextArea editor, JTable table, File reports) throws Exception {
        run(() -> editor.setText("SELECT * {\n    ?x a :Crab\n    ?x :eats ?y\n}"));
        type(editor, KeyEvent.VK_ENTER);
        awaitText(view, "a full stop is missing");
        Screen.photograph(new File(reports, "sparql-error.png"));

        run(() -> editor.setText("SELECT ?c ('=1+1' AS ?text) (-2 AS ?n) ('007' AS ?code) ('a, b' AS ?list) {\n"
                + "    ?c a owl:Class FILTER(?c IN (:Crustacean, owl:Thing))\n}"));
        press(view, "Leave out");
        type(editor, KeyEvent.VK_ENTER);
        awaitText(view, "Rows: 1");
        type(table, KeyEvent.VK_A, KeyEvent.VK_C);
        String row = "Crustacean\t'=1+1\t-2\t'007\t\"a, b\"";
        await("the copy", () -> Toolkit.getDefaultToolkit().getSystemClipboard().isDataFlavorAvailable(
                DataFlavor.stringFlavor) && row.equals(
                        Toolkit.getDefaultToolkit().getSystemClipboard().getData(DataFlavor.stringFlavor)));

        File file = new File(reports, "answers.csv");
        Files.deleteIfExists(file.toPath());
        press(view, "Save");
        JFileChooser chooser = find(dialog("Save the table"), JFileChooser.class, any -> true);
        run(() -> {
            chooser.setSelectedFile(file);
            chooser.approveSelection();
        });
        awaitText(view, "Rows saved");
        String saved = new String(Files.readAllBytes(file.toPath()), StandardCharsets.UTF_8);
        if (!saved.equals("\uFEFFc,text,n,code,list\r\n" + row.replace('\t', ',') + "\r\n")) {
            throw new AssertionError("the file holds " + saved);
        }
    }

    /** Clicks into a part of the window, and presses each key with Ctrl. */
    private static void type(JComponent part, int... keys) throws Exception {
        Robot robot = new Robot();
        robot.setAutoWaitForIdle(true);
        Point corner = Screen.get(part::getLocationOnScreen);
        Rectangle visible = Screen.get(part::getVisibleRect);
        robot.mouseMove(corner.x + visible.x + 4, corner.y + visible.y + 4);
        robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
        robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
        await("the focus", part::isFocusOwner);
        robot.keyPress(KeyEvent.VK_CONTROL);
        for (int key : keys) {
            robot.keyPress(key);
            robot.keyRelease(key);
        }
        robot.keyRelease(KeyEvent.VK_CONTROL);
    }
}
