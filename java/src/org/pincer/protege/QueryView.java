package org.pincer.protege;

import java.awt.BorderLayout;
import java.awt.Font;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JSplitPane;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import org.pincer.OntologyWarning;
import org.pincer.QueryOptions;
import org.pincer.QueryResult;
import org.protege.editor.owl.ui.view.AbstractOWLViewComponent;
import org.semanticweb.owlapi.model.OWLOntology;

/** A box for a SPARQL query, and a table of its answers. It asks about the active ontology as it is now. */
@SuppressWarnings("serial")
public final class QueryView extends AbstractOWLViewComponent {
    private static final int MOST_STATUS_LINES = 4;

    private final JTextArea editor = new JTextArea("SELECT ?thing ?class WHERE {\n    ?thing a ?class\n}", 6, 0);
    private final JCheckBox existential = new JCheckBox("Blank nodes match unnamed things");
    private final JCheckBox excludeTrivial = new JCheckBox("Leave out owl:Thing and owl:Nothing");
    private final JButton run = new JButton("Run");
    private final JButton cancel = new JButton("Cancel");
    private final JButton save = new JButton("Save...");
    private final JTextArea status = Dialogs.plainText("");
    private final AnswerTable table = new AnswerTable();
    /** Kept from query to query for what its reasoner has found out; null after a cancellation. */
    private Inquiry inquiry;
    /** The preferences with which it was made. */
    private List<Object> preferences;

    @Override
    protected void initialiseOWLView() {
        editor.setFont(new Font(Font.MONOSPACED, Font.PLAIN, editor.getFont().getSize()));
        editor.getAccessibleContext().setAccessibleName("Query");
        editor.registerKeyboardAction(event -> run.doClick(),
                KeyStroke.getKeyStroke(KeyEvent.VK_ENTER, InputEvent.CTRL_DOWN_MASK), WHEN_FOCUSED);
        // The mark under the place of an error needs it.
        status.setFont(editor.getFont());
        run.setToolTipText("Ctrl+Enter");
        save.addActionListener(event -> save());
        run.addActionListener(event -> ask());
        cancel.addActionListener(event -> {
            disposeOWLView();
            report("Cancelled.", false);
        });
        report("", false);
        JPanel buttons = new JPanel();
        Arrays.asList(run, cancel, save, existential, excludeTrivial).forEach(buttons::add);
        JPanel question = new JPanel(new BorderLayout());
        question.add(new JScrollPane(editor), BorderLayout.CENTER);
        question.add(buttons, BorderLayout.SOUTH);
        JPanel answer = new JPanel(new BorderLayout());
        answer.add(new JScrollPane(status), BorderLayout.NORTH);
        answer.add(new JScrollPane(table), BorderLayout.CENTER);
        setLayout(new BorderLayout());
        JSplitPane both = new JSplitPane(JSplitPane.VERTICAL_SPLIT, question, answer);
        both.setResizeWeight(0.3);
        add(both);
    }

    @Override
    protected void disposeOWLView() {
        if (inquiry != null) {
            inquiry.stop();
            inquiry = null;
        }
    }

    private void ask() {
        OWLOntology ontology = getOWLModelManager().getActiveOntology();
        List<Object> now = new ArrayList<>();
        Arrays.stream(Switch.values()).map(Switch::isOn).forEach(now::add);
        Arrays.stream(Setting.values()).map(Setting::get).forEach(now::add);
        if (inquiry == null || inquiry.reasoner.getRootOntology() != ontology || !now.equals(preferences)) {
            disposeOWLView();
            inquiry = new Inquiry(ontology);
            preferences = now;
        }
        Inquiry current = inquiry;
        current.reasoner.flush();
        String sparql = editor.getText();
        QueryOptions options = new QueryOptions().withExistential(existential.isSelected())
                .withTrivialExcluded(excludeTrivial.isSelected());
        table.clear();
        report("Running...", true);
        current.start(() -> {
            QueryResult result = current.reasoner.query(sparql, options);
            List<String> lines = new ArrayList<>(result.getWarnings());
            lines.add(0, result.getBoolean().map(String::valueOf).orElse("Rows: " + result.getRows().size()));
            current.reasoner.getWarnings().stream().filter(it -> it.getEffect() != OntologyWarning.Effect.KEPT)
                    .forEach(it -> lines.add("Outside OWL 2 DL, so rows may be missing: " + it));
            current.report(() -> {
                table.show(result, getOWLModelManager());
                report(String.join("\n", lines), false);
            });
        }, reason -> report(reason, false));
    }

    private void report(String text, boolean isRunning) {
        status.setText(text);
        status.setCaretPosition(0);
        status.setRows(Math.min(status.getLineCount(), MOST_STATUS_LINES));
        revalidate();
        run.setEnabled(!isRunning);
        cancel.setEnabled(isRunning);
        save.setEnabled(table.getColumnCount() > 0);
    }

    private void save() {
        JFileChooser chooser = new JFileChooser();
        chooser.setDialogTitle("Save the table");
        chooser.setSelectedFile(new File("answers.csv"));
        if (chooser.showSaveDialog(this) != JFileChooser.APPROVE_OPTION) {
            return;
        }
        File file = chooser.getSelectedFile();
        if (file.exists() && JOptionPane.showConfirmDialog(this, "Replace the file that has this name?",
                "Save the table", JOptionPane.YES_NO_OPTION) != JOptionPane.YES_OPTION) {
            return;
        }
        try {
            table.save(file.toPath());
            report("Rows saved in " + file + ": " + table.getRowCount(), false);
        } catch (IOException e) {
            report("The table was not saved: " + e, false);
        }
    }
}
