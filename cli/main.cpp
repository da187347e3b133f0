#include <new>

#include "commands/commands.hpp"
#include "cornerstat/error.hpp"
#include "render/terminal.hpp"

int main(int argc, char** argv) {
  using namespace cornerstat::cli;
  try {
    exit_on_interrupt();
    write_output(std::visit([](const auto& arguments) { return run(arguments); },
                            parse_arguments(argc, argv)));
    return 0;
  } catch (const cornerstat::InputError& error) {
    write_diagnostic("error", error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    write_diagnostic("error", "out of memory. Use fewer points, or a machine with more memory.");
  } catch (const std::exception& error) {
    write_diagnostic("error", error.what());
  }
  return 1;
}
