package org.pincer;

import java.util.Arrays;

/** A request to the native library, in the format that {@code decode/mod.rs} describes. */
final class Request {
    private int[] words = new int[64];
    private int wordCount;
    private char[] text = new char[64];
    private int textLength;

    /** Drops what was written, and starts anew. */
    Request start(Operation operation) {
        wordCount = 0;
        textLength = 0;
        word(operation.ordinal());
        return this;
    }

    void word(int word) {
        if (wordCount == words.length) {
            words = Arrays.copyOf(words, 2 * wordCount);
        }
        words[wordCount++] = word;
    }

    void flag(boolean flag) {
        word(flag ? 1 : 0);
    }

    void longWord(long number) {
        word((int) (number >>> Integer.SIZE));
        word((int) number);
    }

    void string(String string) {
        int length = string.length();
        word(length);
        if (text.length - textLength < length) {
            text = Arrays.copyOf(text, Math.max(2 * text.length, textLength + length));
        }
        string.getChars(0, length, text, textLength);
        textLength += length;
    }

    int[] words() {
        return words;
    }

    int wordCount() {
        return wordCount;
    }

    char[] text() {
        return text;
    }

    int textLength() {
        return textLength;
    }
}
