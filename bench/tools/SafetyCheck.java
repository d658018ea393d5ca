// LTSA has no batch command. This does what its menu's "Check > Safety" does, with the default options: it compiles
// the target and searches the composition on the fly. Usage: SafetyCheck FILE TARGET
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import lts.LTSCompiler;
import lts.LTSInputString;
import lts.LTSOutput;
import lts.SymbolTable;

public class SafetyCheck implements LTSOutput {
  public void out(String text) {
    System.out.print(text);
  }

  public void outln(String text) {
    System.out.println(text);
  }

  public void clearOutput() {}

  public static void main(String[] args) throws Exception {
    String text = new String(Files.readAllBytes(Paths.get(args[0])), StandardCharsets.ISO_8859_1);
    LTSOutput output = new SafetyCheck();
    SymbolTable.init();
    new LTSCompiler(new LTSInputString(text), output, ".").compile(args[1]).analyse(output);
  }
}
