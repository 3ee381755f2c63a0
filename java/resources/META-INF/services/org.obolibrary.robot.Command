org.pincer.robot.ReasonCommand
